import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { serve } from './serve.js';
import { createSession } from './session.js';

const TRANSPORT = /^--(stdio|node-ipc|socket|pipe)\b/;

if (!process.argv.some((argument) => TRANSPORT.test(argument))) process.argv.push('--stdio');

const connection = createConnection(ProposedFeatures.all);
const session = createSession(connection, __dirname);
// A fault in one piece of work is no reason to lose the rest.
process.on('unhandledRejection', (error) => session.editor.reportFault(error));
serve(connection, session);
