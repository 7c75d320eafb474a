import { type ComponentChildren, render } from "preact";

/** Shows a page in the frame that its HTML brought. */
export function mount(page: ComponentChildren): void {
  // A file dropped beside its target would replace the page, and with it any unsaved work.
  for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
  const main = document.getElementById("main")!;
  main.replaceChildren();
  render(page, main);
}
