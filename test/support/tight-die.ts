import { oneOf, randomStream, shuffled } from "../../src/base/random.js";
import { designOf, hard, soft } from "./designs.js";

const centreDistance = (a, b) =>
  Math.abs(a.x - b.x + (a.width - b.width) / 2) + Math.abs(a.y - b.y + (a.height - b.height) / 2);

function abut(a, b) {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const up = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.min(across, up) === 0 && Math.max(across, up) > 20;
}

/** Cuts the die into so many rooms, each time across the longer side of a large one. The last cut makes twins. */
function roomsOf(die, count, random) {
  const rooms = [{ x: 0, y: 0, ...die }];
  while (rooms.length < count) {
    rooms.sort((a, b) => b.width * b.height - a.width * a.height);
    const [room] = rooms.splice(Math.floor(random() * rooms.length * 0.2), 1);
    const [start, extent] = room.width > room.height ? ["x", "width"] : ["y", "height"];
    const cut = room[extent] / 2 + (rooms.length === count - 2 ? 0 : Math.round(0.3 * room[extent] * (random() - 0.5)));
    rooms.push({ ...room, [extent]: cut }, { ...room, [start]: room[start] + cut, [extent]: room[extent] - cut });
  }
  return rooms.map((room, at) => ({ ...room, name: `b${at}` }));
}

/**
 * A die with some 3% of whitespace, whose rules and nets are read off a known floorplan. Most blocks are soft, some are
 * hard or fixed, and near ones are the likeliest to be wired. `wirelength` is that of the known floorplan.
 */
export function tightDie(seed, count) {
  const random = randomStream(seed, "tight die");
  const side = 100 * Math.ceil(Math.sqrt(count));
  const outline = { width: side, height: side };
  const rooms = roomsOf(outline, count, random);
  const twins = rooms.slice(-2);
  const edgesOf = ({ x, y, width, height }) => ({
    left: x,
    bottom: y,
    right: side - x - width,
    top: side - y - height,
  });
  const onEdge = rooms.flatMap((room) =>
    Object.entries(edgesOf(room)).flatMap(([edge, gap]) =>
      gap === 0 && random() < 0.7 ? { block: room.name, side: edge } : [],
    ),
  );
  const together = shuffled(rooms, random)
    .slice(0, 3)
    .map((first) => {
      const group = [first];
      while (group.length < 2 + count / 20)
        group.push(
          oneOf(
            rooms.filter((room) => !group.includes(room) && group.some((each) => abut(each, room))),
            random,
          ),
        );
      return group;
    });
  const rigid = rooms.filter((room) => !twins.includes(room) && random() < 0.15);
  const isBound = (room) => twins.includes(room) || together.flat().includes(room);
  const blocks = rooms.map((room) =>
    rigid.includes(room)
      ? hard(room.name, room.width, room.height)
      : soft(room.name, room.width * room.height * (isBound(room) ? 1 : 0.955), 1 / 4, 4),
  );
  const pairs = rooms.flatMap((a, at) =>
    rooms.slice(0, at).flatMap((b) => (random() < 2 * Math.exp(-centreDistance(a, b) / 130) ? [[a, b]] : [])),
  );
  const names = (list) => list.map(({ name }) => name);
  const constraints = {
    onEdge,
    fixed: rigid.filter((_, at) => at % 3 === 0).map(({ name, x, y }) => ({ block: name, x, y })),
    together: together.map(names),
    sameShape: [names(twins)],
  };
  return {
    design: designOf(blocks, pairs.map(names)),
    spec: { supplies: [1], cycleTime: 1e9, constraints },
    outline,
    wirelength: pairs.reduce((total, [a, b]) => total + centreDistance(a, b), 0),
  };
}
