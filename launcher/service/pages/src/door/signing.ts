import { request } from "../api/client";
import type { Keys } from "../api/types";
import { forgetThisTab, recall, remember } from "../storage";

const WANTED = "wanted page";

/** The link opens in a tab of its own, which is to show the page that this one wanted. */
export async function askForLink(email: string): Promise<void> {
  await request("POST", "/sign-in", { body: { email } });
  remember(WANTED, location.pathname + location.search, "localStorage");
}

export function takeWantedPage(): string {
  const wanted = recall<string>(WANTED, "localStorage");
  remember(WANTED, undefined, "localStorage");
  return wanted && /^\/(?![/\\]|sign-in|set-up)/.test(wanted) ? wanted : "/";
}

/** The page is loaded anew, so that it keeps nothing of whoever was signed in before. This never ends, and so the button stays busy. */
function leaveFor(address: string): Promise<never> {
  location.replace(address);
  return new Promise(() => undefined);
}

export async function signIn(route: string, body: Keys, address: () => string): Promise<never> {
  await request("POST", route, { body });
  return leaveFor(address());
}

export async function signOut(): Promise<never> {
  await request("DELETE", "/me/sessions/current");
  forgetThisTab();
  return leaveFor("/");
}
