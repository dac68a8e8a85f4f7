/**
 * Tuning: the figures that a stage's quality and speed depend on, but not its correctness.
 *
 * Each stage keeps its own in a `tuning.ts`. The floorplanner's cooling schedules come from `npm run tune`, on generated designs.
 * Any other figure whose comment gives no origin was set by trial on those and on GSRC, and is a compromise, not a law.
 */

/** Gives a group of figures its type: read-only, and no narrower than `number`. */
export function tuning<T extends Record<string, number | object>>(figures: T): Readonly<T> {
  return figures;
}
