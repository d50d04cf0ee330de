import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../../../texts/translate";
import { Icon } from "../../common/icon";
import { LoadFailure } from "../../common/notice";
import { useRowHeight } from "./use-row-height";
import type { Rows } from "./use-rows";
import type { Gesture, Selection } from "./use-selection";
import "./row-list.css";

const ROWS_BEYOND_VIEW = 8;

export interface RowListProps<Row, Key> {
  label: string;
  /** The class that sets the columns. */
  layout: string;
  /** Of text, in each row. */
  lines: number;
  heads: readonly string[];
  rows: Rows<Row, Key>;
  selection: Selection<Key>;
  /** Every row starts ticked, and `selection` holds those that the user has unticked. */
  optOut?: boolean;
  /** By the key's name in lower case. `enter` is also a double click. */
  shortcuts?: Record<string, () => void>;
  /** Gives each row a mark, which selects the row and calls this. */
  onAskWhy?(): void;
  attributesOf?(row: Row): Record<`data-${string}`, string>;
  empty: ComponentChildren;
  children(row: Row): ComponentChildren;
}

/**
 * A list of any length that draws only the rows in view, worked like Thunderbird's list of messages.
 * Rows are of one height, so that takes a few lines. A library for it would add two thirds to the page's script.
 */
export function RowList<Row, Key>(props: RowListProps<Row, Key>) {
  const { rows, selection, optOut, shortcuts = {} } = props;
  const { sample, line, rowHeight } = useRowHeight(props.lines);
  const { total = 0 } = rows;
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const first = Math.max(0, Math.min(top, total) - ROWS_BEYOND_VIEW);
  const end = Math.min(total, top + Math.ceil(screen.height / rowHeight) + ROWS_BEYOND_VIEW);
  const inView = Array.from({ length: Math.max(0, end - first) }, (_, place) => first + place);

  useLayoutEffect(() => list.current?.scrollTo(0, 0), [rows.query]);
  useLayoutEffect(() => rows.loadAround(top), [top]);

  function isSelected(row: Row, index: number): boolean {
    const { awaited, keys } = selection;
    if (awaited) return awaited[0] <= index && index <= awaited[1];
    return keys.has(rows.keyOf(row)) !== Boolean(optOut);
  }

  function reveal(index: number): void {
    const element = list.current;
    if (!element) return;
    const lowest = (index + 1) * rowHeight - element.clientHeight;
    element.scrollTop = Math.min(index * rowHeight, Math.max(element.scrollTop, lowest));
  }

  function destinationOf(key: string): number | undefined {
    const page = Math.floor((list.current?.clientHeight ?? 0) / rowHeight);
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: total,
      Home: -total,
    };
    const step = steps[key];
    return step === undefined ? undefined : Math.max(0, Math.min(total - 1, selection.cursor + step));
  }

  function gestureOf(event: KeyboardEvent | MouseEvent, withControl: Gesture): Gesture {
    if (optOut || event.ctrlKey || event.metaKey) return withControl;
    return event.shiftKey ? "extend" : "only";
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey) return;
    const withControl = event.ctrlKey || event.metaKey;
    const destination = destinationOf(event.key);
    const shortcut = shortcuts[event.key.toLowerCase()];
    if (destination !== undefined) {
      selection.pick(destination, gestureOf(event, "pass"));
      reveal(destination);
    } else if (event.key === " ") selection.pick(Math.max(0, selection.cursor), "toggle");
    else if (withControl && event.key === "a" && !optOut) selection.pickAll();
    else if (shortcut && !withControl) {
      // A key that is held down must not teach one message after another.
      if (!event.repeat) shortcut();
      requestAnimationFrame(() => reveal(selection.cursor + 1));
    } else return;
    event.preventDefault();
  }

  function onClick(event: MouseEvent): void {
    const target = event.target as Element;
    const place = target.closest("[aria-posinset]")?.ariaPosInSet;
    // A row's own button may go with its row, and must not take the keyboard along.
    if (target.closest("button")) list.current?.focus({ preventScroll: true });
    if (!place || target.closest("button")) return;
    selection.pick(Number(place) - 1, target.closest(".tick") ? "toggle" : gestureOf(event, "toggle"));
    if (!target.closest(".why")) return;
    props.onAskWhy?.();
    // The reasons take room from the list.
    requestAnimationFrame(() => reveal(Number(place) - 1));
  }

  return (
    <>
      <LoadFailure of={[rows]} />
      <div
        class={`row-list ${props.layout}`}
        style={{ "--row-height": `${rowHeight}px`, "--line-height": `${line}px` }}
      >
        <span ref={sample} class="sample" aria-hidden="true">
          &nbsp;
        </span>
        <div class="heads" aria-hidden="true" hidden={props.heads.length === 0}>
          <span />
          {props.heads.map((head) => (
            <span key={head} class="clip">
              {head}
            </span>
          ))}
        </div>
        {rows.total === 0 && props.empty}
        <div
          ref={list}
          role="listbox"
          hidden={rows.total === 0}
          tabIndex={0}
          aria-label={props.label}
          aria-multiselectable
          aria-busy={selection.awaited !== undefined}
          aria-activedescendant={inView.includes(selection.cursor) ? `${id}-${selection.cursor}` : undefined}
          onScroll={(event) => setTop(Math.floor(event.currentTarget.scrollTop / rowHeight))}
          onKeyDown={onKeyDown}
          onClick={onClick}
          onDblClick={(event) =>
            !(event.target as Element).closest(".tick, .why, button") && shortcuts.enter?.()
          }
        >
          <div
            role="presentation"
            style={{ height: `${total * rowHeight}px`, paddingTop: `${first * rowHeight}px` }}
          >
            {inView.map((index) => {
              const row = rows.at(index);
              return (
                // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and names this row as active
                <div
                  key={index}
                  id={`${id}-${index}`}
                  role="option"
                  class={index === selection.cursor ? "cursor" : undefined}
                  aria-posinset={index + 1}
                  aria-setsize={total}
                  aria-selected={row !== undefined && isSelected(row, index)}
                  {...(row && props.attributesOf?.(row))}
                >
                  <span class="tick">
                    <Icon name="done" />
                  </span>
                  {row && props.children(row)}
                  {row && props.onAskWhy && (
                    <span class="why" data-action="explain" title={t("why")}>
                      <Icon name="info" />
                    </span>
                  )}
                </div>
              );
            })}
          </div>
        </div>
      </div>
    </>
  );
}
