// For :LFilter. The code gets line and number; what it returns is the new line, and null drops it.
/* global console, require */
// eslint-disable-next-line no-unused-vars
function change(line, number) {
  // USER_CODE
  return line;
}

require('fs').readFileSync(0, 'utf8').split('\n').slice(0, -1).forEach((line, index) => {
  const changed = change(line, index + 1);
  if (changed !== null && changed !== undefined) console.log('%s', String(changed));
});
