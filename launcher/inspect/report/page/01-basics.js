"use strict";
// The build joins the scripts in the order of their names. Users' text enters the page only as text nodes.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {RunData} */
const data = JSON.parse(byId("data").textContent ?? "");
const owners = [...data.people, ...data.rooms];

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

/** @type {(tag: string, attributes?: Record<string, string | number>, children?: (Node | string)[]) => HTMLElement} */
const html = (tag, attributes = {}, children = []) => filled(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Record<string, string | number>, children?: (Node | string)[]) => SVGElement} */
const svg = (tag, attributes = {}, children = []) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(id: string, children: (Node | string)[]) => void} */
const fill = (id, children) => byId(id).replaceChildren(filledFragment(children));

/** @param {(Node | string)[]} children */
function filledFragment(children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  return fragment;
}

/** Keeps right-to-left names from turning the text around them. @param {string} text */
const named = (text) => html("bdi", {}, [text]);

/** @param {number} number */
const whole = (number) => number.toLocaleString("en");

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(meeting: Meeting, owner: number | null) => boolean} */
const isInvited = (meeting, owner) =>
  owner === null || meeting.rooms.includes(owner - data.people.length) || meeting.attendees.some(([person]) => person === owner);

/** @param {number | null} owner */
const isVisitor = (owner) => data.people[owner ?? -1]?.visitor ?? false;
