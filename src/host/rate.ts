import { Refusal } from "./refusal.js";

/** Counts something for each caller, afresh every minute. */
export class RateLimit {
  private readonly counts = new Map<string, number>();
  private readonly most: number;
  private readonly what: string;
  private sinceMs = 0;

  constructor(most: number, what: string) {
    this.most = most;
    this.what = what;
  }

  /** Throws if the caller has used up this minute's share. */
  check(caller: string): void {
    if (Math.abs(Date.now() - this.sinceMs) >= 60_000) {
      this.counts.clear();
      this.sinceMs = Date.now();
    }
    if ((this.counts.get(caller) ?? 0) >= this.most) {
      throw new Refusal("too-many", `more than ${this.most} ${this.what} in a minute; wait a minute`);
    }
  }

  /** Counts one more, or throws like `check`. */
  take(caller: string): void {
    this.check(caller);
    this.counts.set(caller, (this.counts.get(caller) ?? 0) + 1);
  }
}
