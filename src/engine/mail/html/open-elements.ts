import { MAX_HTML_NESTING, MAX_HTML_TAGS } from "../limits";
import { append, copyOf, type Element } from "./element";
import { FORMATTING, NEW_FORMATTING, SCOPE, SPECIAL, TABLE_FRAME } from "./tags";

/** Of formatting elements that wait to be opened again, and of blocks that one end tag is carried through. */
const MAX_CARRIED = 8;

/** The HTML standard's stack of open elements, with its repairs of misnested formatting. */
export class OpenElements {
  current: Element;
  private readonly stack: Element[];
  /** Formatting that was closed without its end tag, outermost first. */
  private interrupted: Element[] = [];
  /** The same for what lies outside each open cell. */
  private readonly interruptedOutside = new Map<Element, Element[]>();
  private copiesLeft = MAX_HTML_TAGS;

  constructor(root: Element) {
    this.current = root;
    this.stack = [root];
  }

  /** The depth of the innermost element that is `wanted`, by name or trait, or 0 if a `barrier` comes first. */
  find(wanted: string | number, barrier: number): number {
    const { stack } = this;
    const trait = typeof wanted === "number" ? wanted : 0;
    for (let depth = stack.length - 1; depth > 0; depth--) {
      const element = stack[depth] as Element;
      if (element.name === wanted || element.traits & trait) return depth;
      if (element.traits & barrier) break;
    }
    return 0;
  }

  at(depth: number): Element {
    return this.stack[depth] as Element;
  }

  get depth(): number {
    return this.stack.length - 1;
  }

  /** What does not belong between the cells of a table goes in front of the table. */
  insert(node: Element | string, parent = this.current): void {
    let table = parent;
    while (table.traits & TABLE_FRAME && table.name !== "table" && table.parent) table = table.parent;
    if (table.name !== "table" || !table.parent) {
      append(parent, node);
      return;
    }
    const { children } = table.parent;
    children.splice(children.lastIndexOf(table), 0, node);
    if (typeof node !== "string") node.parent = table.parent;
  }

  push(element: Element): void {
    if (this.stack.length >= MAX_HTML_NESTING) return;
    this.stack.push(element);
    this.current = element;
    if (element.traits & NEW_FORMATTING && this.interrupted.length > 0) {
      this.interruptedOutside.set(element, this.interrupted);
      this.interrupted = [];
    }
  }

  /** Closes the element at `depth` and all within it. The root, at 0, stays. */
  closeFrom(depth: number): void {
    const { stack } = this;
    if (depth === 0) return;
    while (stack.length > depth) {
      const element = stack.pop() as Element;
      if (element.traits & FORMATTING) {
        if (this.interrupted.length < MAX_CARRIED) this.interrupted.unshift(element);
      } else if (element.traits & NEW_FORMATTING) {
        this.interrupted = this.interruptedOutside.get(element) ?? [];
      }
    }
    this.current = stack[stack.length - 1] as Element;
  }

  resumeFormatting(): void {
    if (this.interrupted.length === 0) return;
    for (const element of this.interrupted.splice(0)) {
      if (this.copiesLeft-- <= 0) return;
      const copy = copyOf(element);
      this.insert(copy);
      this.push(copy);
    }
  }

  closeFormatting(name: string): void {
    const waiting = this.interrupted.findLastIndex((element) => element.name === name);
    if (waiting >= 0) {
      this.interrupted.splice(waiting, 1);
      return;
    }
    for (let round = 0; round < MAX_CARRIED; round++) {
      const depth = this.find(name, SCOPE);
      if (depth === 0) return;
      let block = depth + 1;
      while (block <= this.depth && !(this.at(block).traits & SPECIAL)) block++;
      if (block > this.depth || this.copiesLeft <= 0) {
        this.closeFrom(depth + 1);
        this.stack.pop();
        this.current = this.at(depth - 1);
        return;
      }
      this.moveIntoBlock(depth, block);
    }
  }

  /** Turns `<b><p>text` into `<b></b><p><b>text`, so that `</b>` can leave the paragraph open. */
  private moveIntoBlock(depth: number, blockDepth: number): void {
    const block = this.at(blockDepth);
    const between = this.stack.slice(depth + 1, blockDepth).filter(({ traits }) => traits & FORMATTING);
    const moved = [...between.slice(-3).map(copyOf), block];
    const siblings = block.parent?.children ?? [];
    siblings.splice(siblings.lastIndexOf(block), 1);
    for (const [i, element] of moved.entries()) this.insert(element, moved[i - 1] ?? this.at(depth - 1));
    const formatting = copyOf(this.at(depth));
    this.copiesLeft -= moved.length + block.children.length;
    for (const child of block.children.splice(0)) append(formatting, child);
    append(block, formatting);
    this.stack.splice(depth, blockDepth - depth + 1, ...moved, formatting);
    this.current = this.at(this.depth);
  }
}
