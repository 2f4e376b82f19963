// The controls at the top of the page.

import { find, notify } from "./dom.js";
import { currentLink } from "./link.js";
import { announce, listen, store } from "./store.js";

const view = find("#view", HTMLSelectElement);
const { style } = document.documentElement;

export function startHeader() {
  view.addEventListener("change", () => {
    store.view = view.value;
    announce("view", "truth");
  });
  listen(["view"], () => {
    view.value = store.view;
  });
  listen(["position"], () => notify(""));
  find("#copy-link", HTMLElement).addEventListener("click", copyLink);
  find("#theme", HTMLElement).addEventListener("click", switchTheme);
  style.colorScheme = localStorage.getItem("theme") ?? "";
}

async function copyLink() {
  try {
    await navigator.clipboard.writeText(await currentLink());
    notify("The link is copied. It restores this run and these formulas.");
  } catch {
    notify("The browser would not copy. The link is the page's address.");
  }
}

function switchTheme() {
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
  localStorage.setItem("theme", style.colorScheme);
}
