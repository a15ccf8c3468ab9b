// Starts the page, and connects what the person does to the flow.

import { CHART_STYLE } from "../../../plot/frame.js";
import { numberAt } from "../../report/page/dom.js";
import { addStatements, withdrawStatement } from "./answers.js";
import { buildForm, CHOICE_FIELDS, field, form, READING_FIELDS } from "./controls.js";
import { byId } from "./dom.js";
import { Flow } from "./flow.js";
import { showError } from "./messages.js";

const flow = new Flow();

/** On a narrow screen the picture is above most of the form. */
const revealPicture = (): void => {
  if (getComputedStyle(form).display === "contents") document.querySelector("main")?.scrollIntoView();
};

function open(file: File | string | undefined): void {
  if (!file) return;
  flow.open(file);
  revealPicture();
}

form.addEventListener("change", ({ target }) => {
  const input = target as HTMLInputElement;
  const [file] = input.files ?? [];
  // Choosing the same file again, once it has been mended, must count as a change.
  if (file) input.value = "";
  if (input.name === "file") open(file);
  else if (input.name === "model" && file) flow.reuse.open(file);
  else if (input.name === "newFile" && file) flow.reuse.label(file);
  else if (input.name === "sample") open(input.value);
  else if (READING_FIELDS.includes(input.name)) flow.reopen();
  else if (input.name === "method") flow.changeMethod();
  else if (CHOICE_FIELDS.includes(input.name)) flow.choose();
  flow.refresh();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  flow.run(event.submitter === field("compare") ? ["kmeans", "hg-means"] : undefined);
  revealPicture();
});

// The browser cannot point to a wrong value in a closed section.
form.addEventListener(
  "invalid",
  ({ target }) => (target as Element).closest("details")?.setAttribute("open", ""),
  true,
);

form.addEventListener("input", () => flow.refresh());
field("stop").addEventListener("click", () => flow.stop());
field("saveModel").addEventListener("click", () => flow.reuse.save());
field("state").addEventListener("click", () => addStatements() && flow.choose());
byId("statements").addEventListener("click", (event) => {
  const place = numberAt(event, "withdraw");
  if (place === undefined) return;
  withdrawStatement(place);
  flow.choose();
});

for (const type of ["dragover", "dragleave", "drop"] as const) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") open(event.dataTransfer.files[0]);
  });
}

addEventListener("unhandledrejection", ({ reason }) => showError(reason));

const sharedStyle = new CSSStyleSheet();
sharedStyle.replaceSync(CHART_STYLE);
document.adoptedStyleSheets = [sharedStyle];

buildForm();
flow.open(field("sample").value);
