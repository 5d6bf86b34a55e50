/** Decides where each object is drawn, so that each is drawn once: inside its holder, as a row of a table, or apart. */

import type { Cell, Compound, Moment } from "./types.ts";

/** Deeper nesting than this starts again at the top, however the objects are linked. */
const MOST_DEPTH = 12;
const LONGEST_IN_FRAME = 30;

/** An object that is drawn apart, with those that hang from it. */
export interface Tree {
  object: number;
  /** Whether its children follow it in a line, as a linked list's nodes do. */
  isChain: boolean;
  children: Tree[];
}

export class Plan {
  readonly trees: Tree[] = [];
  /** The cells that hold each object. */
  private readonly holders: number[][];
  /** The object that each cell is a part of. */
  private readonly owners = new Map<number, number>();
  /** For an object that is drawn inside a cell, that cell. */
  private readonly homes = new Map<number, number>();
  private readonly tables = new Set<number>();
  private readonly planted = new Set<number>();
  /** Whether there are only records and short arrays, and none is shared. The frames then have the whole width. */
  private readonly fitsInFrames: boolean;

  constructor(readonly moment: Moment) {
    const { objects, cells } = moment;
    this.holders = objects.map(() => []);
    cells.forEach(({ kind, target }, id) => kind === "object" && this.holders[target ?? -1]?.push(id));
    objects.forEach((object, id) => object.cells.forEach((cell) => this.owners.set(cell, id)));
    this.fitsInFrames = objects.every(
      ({ isValue, kind, length }, id) =>
        isValue &&
        this.holders[id]?.length === 1 &&
        (kind === "fields" || (kind === "sequence" && length <= LONGEST_IN_FRAME && this.isFlat(id))),
    );
    // An object comes after the first that holds it, so its holder has been placed.
    objects.forEach((_, id) => this.place(id));

    const apart = [...objects.keys()].filter((id) => !this.homes.has(id));
    // A structure hangs from its head, wherever the variables point into it.
    const linked = new Set(apart.flatMap((id) => this.links(id).filter((other) => other !== id)));
    for (const id of [...apart.filter((it) => !linked.has(it)), ...apart]) {
      if (!this.planted.has(id)) this.trees.push(this.plant(id));
    }
  }

  cell(id: number): Cell {
    return this.moment.cells[id] as Cell;
  }

  object(id: number): Compound {
    return this.moment.objects[id] as Compound;
  }

  /** The object that is drawn inside a cell. */
  inside(cell: number): number | undefined {
    const { kind, target } = this.cell(cell);
    return kind === "object" && target !== null && this.homes.get(target) === cell ? target : undefined;
  }

  /** Whether each of an object's parts is a row. */
  isTable(object: number): boolean {
    return this.tables.has(object);
  }

  /** The variables that hold an object, of those that the running code can see. */
  names(object: number): string[] {
    const { frames } = this.moment;
    const isSeen = (cell: number) => [frames[0], frames.at(-1)].some((frame) => frame?.variables.includes(cell));
    const variables = (this.holders[object] ?? []).filter(isSeen);
    return [...new Set(variables.map((cell) => this.cell(cell).label))];
  }

  private place(id: number): void {
    const { isValue, kind, cells } = this.object(id);
    const [holder, another] = this.holders[id] ?? [];
    const hasRoom = this.owners.has(holder ?? -1) || this.fitsInFrames;
    const goesInside = (isValue && hasRoom) || (kind === "tuple" && this.isFlat(id));
    if (holder !== undefined && another === undefined && goesInside && this.depth(holder) < MOST_DEPTH) {
      this.homes.set(id, holder);
    }
    const rows = cells.map((cell) => (this.cell(cell).kind === "object" ? (this.cell(cell).target ?? -1) : -1));
    const isRow = (row: number) =>
      row > id &&
      this.object(row).type === this.object(rows[0] ?? row).type &&
      ["fields", "sequence", "tuple"].includes(this.object(row).kind) &&
      this.holders[row]?.filter((cell) => this.owners.has(cell)).length === 1 &&
      (this.object(row).isValue || this.isFlat(row));
    if (kind === "sequence" && !this.isRow(id) && rows.length > 0 && rows.every(isRow)) {
      this.tables.add(id);
      rows.forEach((row, at) => this.homes.set(row, cells[at] ?? -1));
    }
  }

  private isRow(object: number): boolean {
    return this.tables.has(this.owners.get(this.homes.get(object) ?? -1) ?? -1);
  }

  private isFlat(object: number): boolean {
    return this.object(object).cells.every((cell) => this.cell(cell).kind !== "object");
  }

  /** How many boxes a cell is drawn inside. */
  private depth(cell: number | undefined): number {
    const owner = this.owners.get(cell ?? -1);
    return owner === undefined ? 0 : 1 + this.depth(this.homes.get(owner));
  }

  /** The object drawn apart that holds this one, unless a frame does. */
  private outermost(object: number | undefined): number | undefined {
    const home = this.homes.get(object ?? -1);
    return home === undefined ? object : this.outermost(this.owners.get(home));
  }

  /** The cells in an object's box, in order. */
  private leaves(object: number): Cell[] {
    return this.object(object).cells.flatMap((cell) => {
      const inner = this.inside(cell);
      return inner === undefined ? [this.cell(cell)] : this.leaves(inner);
    });
  }

  /** The objects drawn apart that an object's arrows lead to. */
  private links(object: number): number[] {
    return this.leaves(object).flatMap(({ kind, target }) => {
      if (target === null) return [];
      return this.outermost(kind === "object" ? target : this.owners.get(target)) ?? [];
    });
  }

  /** Breadth first, so that each object hangs as near the root as it can. */
  private plant(root: number): Tree {
    const grow = (object: number): Tree => {
      this.planted.add(object);
      const slots = this.leaves(object).filter(({ kind, target }) => kind === "null" || target !== null);
      return { object, isChain: slots.length <= 1, children: [] };
    };
    const top = grow(root);
    const queue: [tree: Tree, parent: Tree, depth: number][] = [[top, top, 0]];
    for (const [tree, parent, depth] of queue) {
      // A chain's nodes are all children of its first, so that it can be of any length.
      const joinsChain = tree.isChain && parent.isChain && tree !== top;
      const [holder, below] = joinsChain ? [parent, depth] : [tree, depth + 1];
      for (const object of below > MOST_DEPTH ? [] : this.links(tree.object)) {
        if (this.planted.has(object)) continue;
        const child = grow(object);
        holder.children.push(child);
        queue.push([child, holder, below]);
      }
    }
    return top;
  }
}
