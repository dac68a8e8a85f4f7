/** Writes JSON that people can read and `diff` can compare: a line for each key, and for each record of a list. */

/** A `Map` is written as an object, so that any name is safe as a key. */
export function formatJson(document: Readonly<Record<string, unknown>>): string {
  const members = Object.entries(document).filter(([, value]) => value !== undefined);
  return `{\n${members.map(([key, value]) => `  ${JSON.stringify(key)}: ${formatMember(value)}`).join(",\n")}\n}\n`;
}

/** An object whose keys get a line each. */
export function sectionOf(value: object): Map<string, unknown> {
  return new Map(Object.entries(value).filter(([, member]) => member !== undefined));
}

/** Within a section, a list stays on its key's line up to this many records. */
const SHORT_LIST = 4;

function formatMember(value: unknown, indent = "  "): string {
  const lines = (items: string[]): string =>
    items.length > 0 ? `\n${indent}  ${items.join(`,\n${indent}  `)}\n${indent}` : "";
  if (value instanceof Map) {
    const isLong = (member: unknown): boolean =>
      member instanceof Map || (Array.isArray(member) && member.length > SHORT_LIST);
    const entries = [...(value as Map<string, unknown>)];
    return `{${lines(entries.map(([key, member]) => `${JSON.stringify(key)}: ${isLong(member) ? formatMember(member, `${indent}  `) : formatInline(member)}`))}}`;
  }
  if (Array.isArray(value) && typeof value[0] === "object") return `[${lines(value.map(formatInline))}]`;
  return formatInline(value);
}

function formatInline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(formatInline).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = [...sectionOf(value)].map(([key, member]) => `${JSON.stringify(key)}: ${formatInline(member)}`);
  return `{ ${members.join(", ")} }`;
}
