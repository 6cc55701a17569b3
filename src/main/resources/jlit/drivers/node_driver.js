// Runs sections as a browser's console does: top-level await works, and const can be declared anew.
/* global Buffer, globalThis, process, require */
(() => {
  const util = require('util');
  const vm = require('vm');
  const inspector = new (require('inspector').Session)();
  const exit = process.exit.bind(process);
  const write = process.stdout.write.bind(process.stdout);
  const HANDOVER = Symbol.for('jlit');
  const CHUNK = 480; // A write of up to 512 bytes to a pipe is never mixed with another's.
  // A string or comment, or else import(), which the inspector lacks. Its stand-in is as long.
  const IMPORT_CALL = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\/.*)|(?<![\w$.])import(?=\()/g;
  let abandon = () => {};

  class Exit extends Error {}

  function send(token, fields) {
    const data = Buffer.from(fields.map((field) => String(field).replace(/[%\n\t]/g, encodeURIComponent)).join('\t'));
    for (let start = 0; start < data.length; start += CHUNK) {
      const mark = `\x1e${token}${start + CHUNK < data.length ? '+' : '='}`;
      write(Buffer.concat([Buffer.from(mark), data.subarray(start, start + CHUNK), Buffer.from('\n')]));
    }
  }

  // The value behind the inspector's description of it.
  function valueOf(described) {
    const { objectId, unserializableValue, value } = described;
    if (!objectId) return unserializableValue ? vm.runInThisContext(unserializableValue) : value;
    const functionDeclaration = 'function () { "use strict"; globalThis[Symbol.for("jlit")] = this; }';
    inspector.post('Runtime.callFunctionOn', { objectId, functionDeclaration });
    return globalThis[HANDOVER];
  }

  function withoutOwnFrames(error) {
    const own = /\n +at .*(?:node:|\[eval\]|evalmachine|new Promise \(<anonymous>).*?(?= \{$|$)/gm;
    return util.inspect(error).replace(own, '');
  }

  function failure(details) {
    const error = valueOf(details.exception);
    if (error instanceof Exit) return error.message === '0' ? ['ok'] : ['exit', error.message];
    const lines = String(error?.stack).match(/(?<=<section>:)\d+/g) ?? [details.lineNumber + 1];
    write(`Uncaught ${withoutOwnFrames(error).trimEnd()}\n`);
    return ['error', error?.name ?? 'Uncaught', error?.message ?? util.inspect(error), lines[lines.length - 1]];
  }

  function success(code, result) {
    const value = valueOf(result);
    if (value === undefined || code.trimEnd().endsWith(';')) return ['ok'];
    write(`${util.inspect(value)}\n`);
    return ['ok', util.inspect(value)];
  }

  function run(code) {
    return new Promise((resolve) => {
      let over = false;
      const finish = (reply) => {
        if (!over) resolve(reply());
        over = true;
      };
      abandon = () => finish(() => ['interrupted']);
      const source = code.replace(IMPORT_CALL, (_, literal) => literal ?? '$mport');
      const options = { expression: `${source}\n//# sourceURL=<section>`, replMode: true, objectGroup: 'section' };
      const answered = (error, answer) => finish(() => {
        if (error) return ['interrupted'];
        return answer.exceptionDetails ? failure(answer.exceptionDetails) : success(code, answer.result);
      });
      globalThis[HANDOVER] = () => inspector.post('Runtime.evaluate', options, answered);
      try {
        // Only this can break into a loop that never yields.
        vm.runInThisContext('globalThis[Symbol.for("jlit")]()', { breakOnSigint: true });
      } catch {
        abandon();
      }
    });
  }

  function complete(text) {
    const [, owner, start] = text.match(/((?:[\w$]+\.)*)([\w$]*)$/);
    const names = [];
    if (!owner) inspector.post('Runtime.globalLexicalScopeNames', {}, (_, found) => names.push(...found.names));
    inspector.post('Runtime.evaluate', { expression: owner.slice(0, -1) || 'globalThis', silent: true }, (_, found) => {
      let object = found.exceptionDetails ? null : Object(valueOf(found.result));
      for (; object; object = Object.getPrototypeOf(object)) names.push(...Object.getOwnPropertyNames(object));
    });
    return ['ok', [...new Set(names)].filter((name) => name.startsWith(start)).sort().map((name) => owner + name).join('\n')];
  }

  async function answer(line) {
    if (line === 'quit') exit(0);
    if (line === '\x03') return abandon();
    const [token, kind, , text] = line.split('\t');
    const code = text.replace(/%(25|0A|09|03)/g, decodeURIComponent);
    send(token, kind === 'COMPLETE' ? complete(code) : await run(code));
    inspector.post('Runtime.releaseObjectGroup', { objectGroup: 'section' });
  }

  for (const stream of [process.stdout, process.stderr]) stream._handle?.setBlocking?.(true);
  process.exit = (code) => {
    throw new Exit(String(code ? code & 255 || 1 : 0));
  };
  Object.defineProperty(globalThis, '$mport', { value: (name) => import(name) });
  process.on('SIGINT', () => {});
  process.on('uncaughtException', (error) => error instanceof Exit || write(`Uncaught ${withoutOwnFrames(error)}\n`));
  inspector.connect();
  const input = new (require('net').Socket)({ fd: 3 });
  require('readline').createInterface({ input }).on('line', answer).on('close', () => exit(0));
  send(process.argv.pop(), ['ready']);
})();
