/** Saves what a view shows as a picture, on white and with the colour key below it. */
import type { Point, Size } from "../../base/geometry.js";
import type { Camera } from "../camera.js";
import { emsOf } from "../labels.js";
import { type KeyEntry, type Painter, paintKeyMark } from "../painter.js";
import { LIGHT } from "../palette.js";
import type { Drawing } from "./display.js";
import { download } from "./dom.js";
import { CanvasPainter, SvgPainter } from "./painters.js";

/** In pixels. */
const KEY_LINE = 30;
const FONT = 13;
/** Pixels of the PNG for each on the screen: enough for print. */
const PNG_DENSITY = 3;

export function savePicture(format: "svg" | "png", name: string, scene: Drawing, camera: Camera): void {
  const bottom = keyPlaces(scene.key(LIGHT), camera.view).at(-1)?.y ?? camera.view.height;
  const size = { width: camera.view.width, height: bottom + KEY_LINE / 2 };
  const file = `${name.replace(/[^\p{L}\p{N}._-]+/gu, "_")}.${format}`;
  if (format === "svg") {
    const painter = new SvgPainter(size);
    paintPicture(painter, size, scene, camera);
    download(file, new Blob([new XMLSerializer().serializeToString(painter.root)], { type: "image/svg+xml" }));
  } else {
    const canvas = document.createElement("canvas");
    paintPicture(new CanvasPainter(canvas, size, PNG_DENSITY), size, scene, camera);
    canvas.toBlob((blob) => blob && download(file, blob));
  }
}

/** Where the entries begin, in as many lines below the view as they take. */
function keyPlaces(key: readonly KeyEntry[], view: Size): Point[] {
  let next = { x: FONT, y: view.height + KEY_LINE / 2 };
  return key.map(({ label }) => {
    const length = FONT * (emsOf(label) + 2.6);
    const place = next.x > FONT && next.x + length > view.width ? { x: FONT, y: next.y + KEY_LINE } : next;
    next = { x: place.x + length, y: place.y };
    return place;
  });
}

function paintPicture(painter: Painter, size: Size, scene: Drawing, camera: Camera): void {
  const { view } = camera;
  const key = scene.key(LIGHT);
  painter.rects([{ x: 0, y: 0, ...size }], LIGHT.paper);
  scene.paint(painter, camera, LIGHT);
  painter.rects([{ x: 0, y: view.height, width: size.width, height: size.height - view.height }], LIGHT.paper);
  keyPlaces(key, view).forEach(({ x, y }, at) => {
    paintKeyMark(painter, key[at], { x, y: y - FONT / 2, width: FONT, height: FONT });
    painter.text(key[at].label, x + 1.4 * FONT, y, { size: FONT, colour: LIGHT.ink, anchor: "start" });
  });
}
