'use strict';
/* eslint-env node */
// Starts `jlit lsp`, which brings the lenses and code actions, and adds commands for the cursor's place.

const vscode = require('vscode');
const {LanguageClient} = require('vscode-languageclient/node');

const LANGUAGES = ['markdown', 'latex', 'tex'];
let client;

function atCursor(action) {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !LANGUAGES.includes(editor.document.languageId)) {
    return vscode.window.showInformationMessage('jlit: open a Markdown or LaTeX document first');
  }
  return vscode.commands.executeCommand(action, editor.document.uri.toString(), editor.selection.active.line);
}

exports.activate = context => {
  for (const {command} of context.extension.packageJSON.contributes.commands) {
    context.subscriptions.push(vscode.commands.registerCommand(command, () => atCursor(command.replace('.cursor', ''))));
  }
  const server = {command: vscode.workspace.getConfiguration('jlit').get('executable'), args: ['lsp']};
  const documentSelector = LANGUAGES.flatMap(language => ['file', 'untitled'].map(scheme => ({language, scheme})));
  client = new LanguageClient('jlit', 'jlit', server, {documentSelector});
  return client.start().catch(() => vscode.window.showErrorMessage(`Cannot run ${server.command}; set jlit.executable.`));
};

exports.deactivate = () => client?.stop();
