import { apiAddress, isOffline, isSignedOut, request } from "./client";
import { refresh } from "./resources";

const BETWEEN_REFRESHES_MS = 400;
const BETWEEN_PROBES_MS = 3000;
const AFTER_A_REFUSED_STREAM_MS = 30_000;

/** The clock moves on, and a failing delivery sends no event. */
const BETWEEN_ROUTINE_REFRESHES_MS = 60_000;

/**
 * Keeps the page current, and finds out when the service or the session is back.
 *
 * Invariant: only a visible tab holds a stream, since a browser opens just six connections to one host.
 */
class Watcher {
  private stream?: EventSource;
  private waiting?: { withTheStaff: boolean };
  private hasMissedEvents = false;
  /** A stream may be refused although all else works. */
  private nextStreamAt = 0;

  start(): void {
    const probe = (): void => void this.probe();
    document.addEventListener("visibilitychange", () => (document.hidden ? this.close() : probe()));
    addEventListener("online", probe);
    addEventListener("focus", probe);
    addEventListener("offline", () => isOffline.set(true));
    for (const trouble of [isOffline, isSignedOut]) trouble.listen(() => trouble.value && this.close());
    setInterval(probe, BETWEEN_PROBES_MS);
    setInterval(() => {
      if (!document.hidden && !isOffline.value && !isSignedOut.value) this.refreshSoon(!this.stream);
    }, BETWEEN_ROUTINE_REFRESHES_MS);
    probe();
  }

  private async probe(): Promise<void> {
    if (this.stream || document.hidden) return;
    try {
      await request("GET", "/me");
    } catch {
      // The request has noted which trouble it is. Being told to sign in is an answer too.
      this.hasMissedEvents = true;
      if (isSignedOut.value)
        await request("GET", "/service").then(
          () => isOffline.set(false),
          () => undefined,
        );
      return;
    }
    if (isOffline.value || isSignedOut.value) {
      this.nextStreamAt = 0;
      this.refreshSoon(true);
    }
    isOffline.set(false);
    isSignedOut.set(false);
    this.open();
  }

  private open(): void {
    if (this.stream || document.hidden || Date.now() < this.nextStreamAt) return;
    this.nextStreamAt = Date.now() + AFTER_A_REFUSED_STREAM_MS;
    this.stream = new EventSource(apiAddress("/changes"));
    this.stream.addEventListener("open", () => {
      // Something may have changed between the last reading and now.
      this.refreshSoon(this.hasMissedEvents);
      this.hasMissedEvents = false;
      this.nextStreamAt = 0;
    });
    for (const name of ["meeting", "calendar"]) this.stream.addEventListener(name, () => this.refreshSoon(false));
    this.stream.addEventListener("organisation", () => this.refreshSoon(true));
    this.stream.addEventListener("error", () => this.close());
  }

  private close(): void {
    this.stream?.close();
    this.stream = undefined;
    this.hasMissedEvents = true;
  }

  private refreshSoon(withTheStaff: boolean): void {
    if (this.waiting) return void (this.waiting.withTheStaff ||= withTheStaff);
    const waiting = (this.waiting = { withTheStaff });
    setTimeout(() => {
      this.waiting = undefined;
      void refresh(waiting.withTheStaff);
    }, BETWEEN_REFRESHES_MS);
  }
}

export const watchForChanges = (): void => new Watcher().start();
