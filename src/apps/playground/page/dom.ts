import { one } from "../../report/page/dom.js";

export { fill } from "../../report/page/dom.js";

export const byId = <Kind = HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

/** One of the elements of a panel. */
export const partOf = <Kind = HTMLElement>(root: Element, name: string): Kind =>
  one<Kind>(root, `[data-part="${name}"]`);

/** A copy of a template's element, at the end of the panels. */
export const addPanel = (template: string): HTMLElement =>
  byId("panels").appendChild(byId<HTMLTemplateElement>(template).content.children[0].cloneNode(true) as HTMLElement);
