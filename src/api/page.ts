/** Wraps a page's data, script and style into one HTML file that needs no network. */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { printable } from "../base/names.js";
import { packageFile } from "../base/package-files.js";
import type { PageData } from "../report/page-data.js";

const readBuilt = (file: string): Promise<string> => readFile(packageFile(`dist/report/${file}`), "utf8");

export async function htmlOf(data: PageData): Promise<string> {
  const [script, style] = await Promise.all([readBuilt("page.js"), readBuilt("page.css")]);
  const digest = createHash("sha256").update(script).digest("base64");
  // With no "<" left in it, no name can end the element that holds the data, or start a comment.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  const title = printable(data.title).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${digest}'; style-src 'unsafe-inline'; img-src data:">
<title>${title} - voltplan</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}
