/** Light and dark. The page follows the system until its reader chooses. */
import { LIGHT, type Theme } from "../palette.js";
import { button } from "./dom.js";

const DARK: Theme = {
  paper: "#1b1d23",
  whitespace: "#2a2d36",
  ink: "#f2f2f5",
  faint: "#9a9cab",
  critical: "#ff4d4f",
  marked: "#ff5ad1",
};

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const listeners: (() => void)[] = [];

export function currentTheme(): Theme {
  return document.documentElement.dataset.theme === "dark" ? DARK : LIGHT;
}

export function onThemeChange(listener: () => void): void {
  listeners.push(listener);
}

/** Applies the system's theme, and returns the button that switches it. */
export function themeSwitch(): HTMLButtonElement {
  const element = button("", () => apply(currentTheme() === LIGHT));
  function apply(isDark: boolean): void {
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
    element.textContent = isDark ? "Light theme" : "Dark theme";
    for (const listener of listeners) listener();
  }
  systemIsDark.addEventListener("change", () => apply(systemIsDark.matches));
  apply(systemIsDark.matches);
  return element;
}
