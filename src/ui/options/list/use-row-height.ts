import { useLayoutEffect, useRef, useState } from "preact/hooks";

const USUAL_LINE = 19;
const AROUND_LINES = 12;

/** The user may have larger text than the style asks for, so a line of it is measured in `sample`. */
export function useRowHeight(lines: number) {
  const sample = useRef<HTMLSpanElement>(null);
  const [line, setLine] = useState(USUAL_LINE);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setLine(sample.current?.offsetHeight || USUAL_LINE));
    if (sample.current) observer.observe(sample.current);
    return () => observer.disconnect();
  }, []);
  return { sample, line, rowHeight: lines * line + AROUND_LINES };
}
