// For :LFilter. The code gets text, without its last line end; what it returns is the new text.
/* global console, require */
function change(text) {
  // USER_CODE
  return text;
}

console.log('%s', change(require('fs').readFileSync(0, 'utf8').slice(0, -1)).toString());
