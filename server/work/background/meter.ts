const TICK_MS = 100;

/** Shares the process's CPU time among the running jobs. By the wall clock, all work looks slow on a busy machine. */
export class Meter {
  private readonly listeners = new Set<(milliseconds: number) => void>();
  private timer?: NodeJS.Timeout;
  private used = 0;

  /** Tells a job of its share now and then, until the function returned is called. */
  watch(spend: (milliseconds: number) => void): () => void {
    this.share();
    this.listeners.add(spend);
    this.timer ??= setInterval(() => this.share(), TICK_MS);
    return () => {
      this.share();
      this.listeners.delete(spend);
      if (this.listeners.size > 0) return;
      clearInterval(this.timer);
      this.timer = undefined;
    };
  }

  private share(): void {
    const { user, system } = process.cpuUsage();
    const used = (user + system) / 1000;
    const each = (used - this.used) / this.listeners.size;
    this.used = used;
    for (const spend of [...this.listeners]) spend(each);
  }
}
