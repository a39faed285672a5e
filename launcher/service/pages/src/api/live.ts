import { apiAddress, isOffline, isSignedOut, request } from "./client";
import { refresh } from "./resources";

const BETWEEN_REFRESHES_MS = 400;
const BETWEEN_PROBES_MS = 3000;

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

  start(): void {
    const probe = (): void => void this.probe();
    document.addEventListener("visibilitychange", () => (document.hidden ? this.close() : probe()));
    addEventListener("online", probe);
    addEventListener("focus", probe);
    addEventListener("offline", () => isOffline.set(true));
    for (const trouble of [isOffline, isSignedOut]) trouble.listen(() => trouble.value && this.close());
    setInterval(probe, BETWEEN_PROBES_MS);
    setInterval(() => this.stream && this.refreshSoon(false), BETWEEN_ROUTINE_REFRESHES_MS);
    probe();
  }

  private async probe(): Promise<void> {
    if (this.stream || document.hidden) return;
    try {
      await request("GET", "/me");
    } catch {
      // The request has noted which trouble it is. Being told to sign in is an answer too.
      this.hasMissedEvents = true;
      if (isSignedOut.value) await request("GET", "/service").then(() => isOffline.set(false), () => undefined);
      return;
    }
    isOffline.set(false);
    isSignedOut.set(false);
    if (this.hasMissedEvents) this.refreshSoon(true);
    this.open();
  }

  private open(): void {
    if (this.stream || document.hidden) return;
    this.hasMissedEvents = false;
    this.stream = new EventSource(apiAddress("/changes"));
    // Something may have changed between the last reading and now.
    for (const name of ["open", "meeting", "calendar"]) this.stream.addEventListener(name, () => this.refreshSoon(false));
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
