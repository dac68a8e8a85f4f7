/** What regions are cut for, and first trees made from. */
import type { Point, Rect } from "../../base/geometry.js";
import type { Block } from "../../model/design.js";
import type { OrientedRect } from "../../model/layout.js";
import type { BlockRules } from "../../model/rules.js";

/** `blocks` have the sizes of their slots. */
export interface TreeInput {
  readonly blocks: readonly Block[];
  readonly rules: readonly BlockRules[];
  readonly obstacles: readonly Rect[];
  readonly centres: readonly Point[];
  /** By block, if the first trees are to copy an earlier placement. */
  readonly slots?: readonly OrientedRect[];
}
