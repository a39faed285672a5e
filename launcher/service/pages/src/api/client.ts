import { Store } from "../store";
import type { FieldError, Keys } from "./types";

export const isOffline = new Store(false);
export const isSignedOut = new Store(false);

/** A request that has failed. Its status is 0 if there was no answer. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly errors: FieldError[] = [],
  ) {
    super(detail);
  }
}

export const asFailure = (error: unknown): Failure =>
  error instanceof Failure ? error : new Failure(500, "Something has gone wrong. Load the page again.");

export interface Reply<T> {
  data: T;
  etag: string | null;
}

export interface Options {
  body?: Keys | Blob;
  etag?: string | null;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

const API = "/api/v1";

export const apiAddress = (path: string): string => (path.startsWith(API) ? path : API + path);

/** Parameters without a value are left out. */
export function withQuery(path: string, query: Record<string, string | number | undefined>): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined || value === "" ? [] : [[name, String(value)]]));
  return given.length === 0 ? path : `${path}${path.includes("?") ? "&" : "?"}${new URLSearchParams(given).toString()}`;
}

function failureOf(status: number, text: string): Failure {
  try {
    const { detail, errors } = JSON.parse(text) as { detail: string; errors?: FieldError[] };
    return new Failure(status, detail, errors);
  } catch {
    // It is a proxy's own page.
    if (status === 413) return new Failure(status, "This is larger than the limit of 256 KiB. Send less at once.");
    return status >= 500 ? noAnswer() : new Failure(status, "The request was refused. Wait a moment, and try again.");
  }
}

function noAnswer(): Failure {
  isOffline.set(true);
  return new Failure(0, "almanac cannot be reached. Check your connection, and try again.");
}

export async function request<T>(method: string, path: string, { body, etag, idempotencyKey, signal }: Options = {}): Promise<Reply<T>> {
  const headers = new Headers();
  if (etag) headers.set("If-Match", etag.replace(/^W\//, ""));
  if (idempotencyKey) headers.set("Idempotency-Key", idempotencyKey);
  if (body && !(body instanceof Blob)) headers.set("Content-Type", "application/json");
  let response: Response;
  let text: string;
  try {
    response = await fetch(apiAddress(path), { method, headers, signal, body: body instanceof Blob ? body : JSON.stringify(body) });
    text = await response.text();
  } catch (error) {
    throw signal?.aborted ? error : noAnswer();
  }
  if (response.status === 401 && !/^\/(sessions|set-up)$/.test(path)) {
    isSignedOut.set(true);
    throw new Failure(401, "You were signed out. Once you have signed in, try again.");
  }
  if (!response.ok) throw failureOf(response.status, text);
  return { data: (text ? JSON.parse(text) : undefined) as T, etag: response.headers.get("ETag") };
}
