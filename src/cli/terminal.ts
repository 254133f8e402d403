import { withoutInfinity } from '../model/figures.js';

/** Users' names and source lines must not reach a terminal as commands to it. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, '\ufffd');
}

/** Results on standard output; everything else on standard error, under a line of progress if that is a terminal. */
export class Terminal {
  private showsProgress = false;

  result(text: string): void {
    this.clearProgress();
    process.stdout.write(`${printable(text)}\n`);
  }

  json(value: unknown): void {
    this.clearProgress();
    process.stdout.write(
      `${JSON.stringify(value, (_, part: unknown) => (typeof part === 'number' ? withoutInfinity(part) : part), 2)}\n`,
    );
  }

  remark(text: string): void {
    this.clearProgress();
    process.stderr.write(`${printable(text)}\n`);
  }

  progress(text: string): void {
    if (!process.stderr.isTTY) return;
    const line = printable(text)
      .replace(/\s/g, ' ')
      .slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(`\r${line}\x1b[K`);
    this.showsProgress = true;
  }

  clearProgress(): void {
    if (this.showsProgress) process.stderr.write('\r\x1b[K');
    this.showsProgress = false;
  }
}
