/** The commands that say what a placer must leave as it is, and which cells it must not bring in. */
import { listSome, quote } from "../../base/names.js";
import { indices } from "../../base/numbers.js";
import type { DesignObject, Kind } from "./objects.js";
import { ROLES } from "./selection.js";
import type { Session } from "./session.js";

export interface FrozenCells {
  /** Instances, in ascending order. */
  readonly untouchable: readonly number[];
  /** The names of library cells. */
  readonly unusable: ReadonlySet<string>;
}

const SWITCH = /^(true|false|1|0)$/i;
const MOST_NAMED = 3;

export class Frozen {
  private readonly untouchable = new Set<number>();
  private readonly unusable = new Set<string>();

  /** A cell that may only be resized is safe if it is left alone. */
  readonly commands: Readonly<Record<string, (words: readonly string[]) => void>> = {
    set_dont_touch: (words) => this.touch(words, isOn(words)),
    set_size_only: (words) => this.touch(words, isOn(words)),
    unset_dont_touch: (words) => this.touch(words, false),
    set_dont_use: (words) => this.use(words, isOn(words)),
    unset_dont_use: (words) => this.use(words, false),
  };

  constructor(private readonly session: Session) {}

  cells(): FrozenCells {
    return { untouchable: [...this.untouchable].sort((a, b) => a - b), unusable: this.unusable };
  }

  private touch(words: readonly string[], isFrozen: boolean): void {
    const objects = this.objectsIn(words, ROLES.frozen);
    const instances = objects.flatMap((object) => this.instancesOf(object));
    mark(this.untouchable, instances, isFrozen);
    const nets = objects.filter(({ kind }) => kind === "net");
    if (isFrozen && nets.length > 0)
      this.session.warn(
        `buffers and shifters may still be added to ${this.listOf(nets)}`,
        "Only the cells on a net that is not to be touched are kept as they are",
      );
  }

  private use(words: readonly string[], isBarred: boolean): void {
    const names = this.objectsIn(words, [["libraryCell"]]).map((cell) => this.session.objects.nameOf(cell));
    mark(this.unusable, names, isBarred);
  }

  private objectsIn(words: readonly string[], groups: readonly (readonly Kind[])[]): DesignObject[] {
    const lists = words.filter((word, at) => !word.startsWith("-") && !(at > 0 && SWITCH.test(word)));
    const kinds = groups.flat();
    return lists.flatMap((list) => this.session.find(list, groups)).filter(({ kind }) => kinds.includes(kind));
  }

  private instancesOf(object: DesignObject): number[] {
    const { wiring, objects } = this.session;
    const { kind, index } = object;
    if (kind === "instance") return [index];
    if (kind === "net") return wiring.pinsOn(objects.netAt(index)).map((pin) => wiring.instanceOf(pin));
    if (kind === "libraryCell") return this.session.instancesOf(objects.nameOf(object));
    return kind === "module" ? this.session.instancesIn(index) : indices(wiring.circuit.instances.length);
  }

  private listOf(some: readonly DesignObject[]): string {
    const names = some.map((object) => quote(this.session.objects.nameOf(object)));
    return listSome(names, MOST_NAMED);
  }
}

/** These commands may end in true or false. */
const isOn = (words: readonly string[]): boolean => !words.slice(1).some((word) => /^(false|0)$/i.test(word));

function mark<T>(marked: Set<T>, items: readonly T[], isMarked: boolean): void {
  for (const item of items) {
    if (isMarked) marked.add(item);
    else marked.delete(item);
  }
}
