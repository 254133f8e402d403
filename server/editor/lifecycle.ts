import { ErrorCodes, Message, ResponseError, type MessageStrategy } from 'vscode-languageserver';

/** Only a request's handler can answer it, so one that comes out of turn is sent to the handler of this method. */
export const OUT_OF_TURN = 'leeway/outOfTurn';

/** Holds the client to the protocol's order: `initialize` once, then the work, then `shutdown` and `exit`. */
export class Lifecycle implements MessageStrategy {
  private stage: 'starting' | 'serving' | 'shut down' = 'starting';

  handleMessage(message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> {
    if (Message.isNotification(message) && this.stage !== 'serving' && message.method !== 'exit') return;
    if (!Message.isRequest(message)) return next(message);
    const { method } = message;
    if (this.stage !== (method === 'initialize' ? 'starting' : 'serving')) {
      return next(Object.assign(message, { method: OUT_OF_TURN, params: undefined }));
    }
    this.stage = method === 'shutdown' ? 'shut down' : 'serving';
    return next(message);
  }

  refusal(): ResponseError {
    if (this.stage === 'starting') return new ResponseError(ErrorCodes.ServerNotInitialized, 'Send initialize first.');
    return new ResponseError(ErrorCodes.InvalidRequest, `The server is already ${this.stage}.`);
  }
}
