/** Building elements. Text only ever goes into text nodes and attributes, so a name can never become markup. */
import { type Chart, chartPicture, type Picture } from "../chart.js";

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

function fill<T extends Element>(element: T, attributes: Attributes, children: readonly Child[]): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  return show(element, children);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, children: readonly Child[] = []): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replaces what an element holds. */
export function show<T extends Element>(element: T, children: readonly Child[]): T {
  element.replaceChildren();
  for (const child of children) if (child) element.append(child);
  return element;
}

export function button(
  label: string,
  onClick: (event: MouseEvent) => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, [label]);
  element.addEventListener("click", onClick);
  return element;
}

/** A labelled drop-down list. `onChange` gets the index of the choice. */
export function choice(label: string, options: readonly string[], onChange: (index: number) => void): HTMLLabelElement {
  const select = html(
    "select",
    { "aria-label": label },
    options.map((option) => html("option", {}, [option])),
  );
  select.addEventListener("change", () => onChange(select.selectedIndex));
  return html("label", {}, [label, select]);
}

export function card(title: string, children: readonly Child[], className = ""): HTMLElement {
  return html("section", { class: `card ${className}`.trim(), "aria-label": title }, [
    html("h2", {}, [title]),
    ...children,
  ]);
}

export function table(headings: readonly string[], rows: readonly (readonly Child[])[]): HTMLTableElement {
  function row(tag: "th" | "td", entries: readonly Child[], attributes: Attributes = {}): HTMLElement {
    const fields = entries.map((entry) => html(tag, attributes, [entry]));
    return html("tr", {}, fields);
  }
  const head = headings.length > 0 && html("thead", {}, [row("th", headings, { scope: "col" })]);
  const body = rows.map((entries) => row("td", entries));
  return html("table", {}, [head, html("tbody", {}, body)]);
}

/** Dots that have a key carry it as `data-key`. */
export function chartElement(chart: Chart): SVGElement {
  return pictureElement(chartPicture(chart), `${chart.yLabel} against ${chart.xLabel.toLowerCase()}`);
}

export function pictureElement({ width, height, shapes }: Picture, label: string): SVGElement {
  return svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": label },
    shapes.map(({ tag, attributes, text, tooltip, key }) =>
      svg(tag, { ...attributes, "data-key": key }, [text, tooltip && svg("title", {}, [tooltip])]),
    ),
  );
}

export function download(name: string, content: Blob): void {
  const url = URL.createObjectURL(content);
  html("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
