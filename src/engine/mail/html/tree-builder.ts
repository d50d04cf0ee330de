import { append, type Element, newElement } from "./element";
import { OpenElements } from "./open-elements";
import {
  BLOCK,
  ENDS_PARAGRAPH,
  FORMATTING,
  HEADING,
  SCOPE,
  SPECIAL,
  TABLE_FRAME,
  TABLE_PART,
  TRAITS,
  UNDISPLAYED,
  VOID,
} from "./tags";

const NOT_BLANK = /[^\t\n\f\r ]/;
const OF_HEAD = /^(?:base|link|meta|script|style|title)$/;
const TRANSPARENT_TO_ITEMS = /^(?:address|div|p)$/;

/** Puts tags and text into a tree as browsers do, with the end tags that the author left out. */
export class TreeBuilder {
  readonly root = newElement("html", BLOCK);
  readonly body = newElement("body", BLOCK);
  private readonly open: OpenElements;
  private readonly head = newElement("head", UNDISPLAYED);
  private inHead = true;
  private inForm = false;

  constructor() {
    // Thunderbird shows each part within this element, after a hidden header. Selectors see both.
    const wrapper = newElement("div", BLOCK, 'class="moz-text-html"');
    append(this.root, this.head);
    append(this.root, this.body);
    append(this.body, newElement("table", UNDISPLAYED));
    append(this.body, newElement("br", UNDISPLAYED));
    append(this.body, wrapper);
    this.open = new OpenElements(wrapper);
  }

  text(text: string): void {
    const { open } = this;
    if ((this.inHead || open.current.traits & TABLE_FRAME) && !NOT_BLANK.test(text)) return;
    this.inHead = false;
    open.resumeFormatting();
    if (open.current.traits & TABLE_FRAME) open.insert(text);
    else open.current.children.push(text);
  }

  /** Returns the new element, unless the tag has no effect where it stands. */
  start(name: string, traits: number, attributeSource: string): Element | undefined {
    const { open } = this;
    const element = newElement(name, traits, attributeSource);
    if (this.inHead && OF_HEAD.test(name)) {
      append(this.head, element);
      return element;
    }
    this.inHead &&= name === "html" || name === "head";
    if (traits & TABLE_PART) return this.startTablePart(element);
    if (traits & ENDS_PARAGRAPH) {
      if (name === "form" && this.inForm) return undefined;
      this.closeBeforeBlock(element);
    } else if (name === "html" || name === "body") {
      // A second such tag adds its attributes to those of the first.
      const target = name === "html" ? this.root : this.body;
      target.attributeSource += ` ${attributeSource}`;
      target.attributes = undefined;
      return undefined;
    } else if (name === "head") return undefined;
    else if (!(traits & UNDISPLAYED)) {
      if (name === "a" || name === "nobr") open.closeFormatting(name);
      else if (name === "button" || name === "option") open.closeFrom(open.find(name, SCOPE));
      open.resumeFormatting();
    }
    const misplaced = open.current.traits & TABLE_FRAME;
    if (misplaced && name !== "form" && !(traits & UNDISPLAYED)) open.insert(element);
    else append(open.current, element);
    if (name === "form") this.inForm = true;
    if (traits & VOID || (misplaced && name === "form")) return element;
    const selfClosed = attributeSource.endsWith("/") && (name === "svg" || open.find("svg", SPECIAL) > 0);
    if (!selfClosed) open.push(element);
    return element;
  }

  end(name: string): void {
    const { open } = this;
    const traits = TRAITS.get(name) ?? 0;
    if (name === "form") this.inForm = false;
    if (traits & FORMATTING) open.closeFormatting(name);
    else if (open.current.name === name) open.closeFrom(open.depth);
    else if (name === "br") this.start(name, traits, "");
    else if (name === "table" || name === "template") open.closeFrom(open.find(name, 0));
    else if (traits & TABLE_PART) {
      const depth = open.find(name, 0);
      if (depth > open.find("table", 0)) open.closeFrom(depth);
    } else {
      const depth = open.find(traits & HEADING ? HEADING : name, traits & SPECIAL ? SCOPE : SPECIAL);
      if (depth === 0 && name === "p") open.insert(newElement(name, traits));
      else if (name !== "li" || depth > Math.max(open.find("ul", SCOPE), open.find("ol", SCOPE))) {
        open.closeFrom(depth);
      }
    }
  }

  private closeBeforeBlock({ name, traits }: Element): void {
    const { open } = this;
    if (name === "li") this.closeItem(/^li$/);
    else if (name === "dd" || name === "dt") this.closeItem(/^d[dt]$/);
    else if (name === "table" && open.at(open.find(SCOPE, 0)).name === "table") this.end(name);
    open.closeFrom(open.find("p", SPECIAL));
    if (traits & open.current.traits & HEADING) open.closeFrom(open.depth);
  }

  private closeItem(items: RegExp): void {
    const { open } = this;
    for (let depth = open.depth; depth > 0; depth--) {
      const { name, traits } = open.at(depth);
      if (items.test(name)) open.closeFrom(depth);
      if (traits & SPECIAL && !TRANSPARENT_TO_ITEMS.test(name)) return;
    }
  }

  private startTablePart(element: Element): Element | undefined {
    const { open } = this;
    const { name } = element;
    const cell = name === "td" || name === "th";
    const depth = open.find(cell || name === "tr" ? TABLE_FRAME : "table", 0);
    if (depth === 0 || name === "col" || name === "colgroup") return undefined;
    open.closeFrom(name === "tr" && open.at(depth).name === "tr" ? depth : depth + 1);
    if ((cell || name === "tr") && open.current.name === "table") this.imply("tbody");
    if (cell && open.current.name !== "tr") this.imply("tr");
    append(open.current, element);
    open.push(element);
    return element;
  }

  private imply(name: string): void {
    const element = newElement(name, TRAITS.get(name) ?? 0);
    append(this.open.current, element);
    this.open.push(element);
  }
}
