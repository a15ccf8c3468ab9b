/** Asks for a name in a field that takes the place of `button`. `done` gets it, unless Escape is pressed. */
export function askForName(button: HTMLElement, name: string, done: (name: string) => void): void {
  const input = Object.assign(document.createElement("input"), {
    className: "rename",
    value: name,
    ariaLabel: "Name of the group",
  });
  const finish = (isWanted: boolean): void => {
    input.onblur = null;
    input.remove();
    button.hidden = false;
    if (isWanted && input.value !== name) done(input.value.trim());
  };
  input.onblur = () => finish(true);
  input.onkeydown = (event) => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    event.stopPropagation();
    finish(event.key === "Enter");
    button.focus();
  };
  button.after(input);
  button.hidden = true;
  input.focus();
  input.select();
}
