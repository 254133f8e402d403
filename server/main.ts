import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { Lifecycle, OUT_OF_TURN } from './editor/lifecycle.js';
import { serve } from './serve.js';
import { createServices } from './services.js';

const TRANSPORT = /^--(stdio|node-ipc|socket|pipe)\b/;

// eslint-disable-next-line no-restricted-syntax -- This flag is the server's own, and no message.
if (!process.argv.some((argument) => TRANSPORT.test(argument))) process.argv.push('--stdio');

const lifecycle = new Lifecycle();
const connection = createConnection(ProposedFeatures.all, { messageStrategy: lifecycle });
connection.onRequest(OUT_OF_TURN, () => lifecycle.refusal());
const services = createServices(connection, __dirname);
// A fault in one piece of work is no reason to lose the rest.
process.on('unhandledRejection', (error) => services.editor.reportFault(error));
serve(connection, services);
