const RING = "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13z";

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  junk: `${RING}M3.4 3.4l9.2 9.2`,
  good: `${RING}M5 8.2l2.1 2.1L11 6`,
  done: "M2.5 8.5L6 12l7.5-8",
  unsure: `${RING}M6 6.4c0-2.6 4-2.6 4 0C10 7.7 8 7.7 8 9.2M8 11.4v.1`,
  info: `${RING}M8 7.5v4M8 4.9V5`,
  problem: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.4v.1",
  close: "M4 4l8 8M12 4l-8 8",
  add: "M8 3v10M3 8h10",
  up: "M3.5 10L8 5.5l4.5 4.5",
  down: "M3.5 6L8 10.5 12.5 6",
  undo: "M5.5 2.5l-3 3 3 3M2.5 5.5H10a3.7 3.7 0 0 1 0 7.5H6",
  pause: "M5.5 3v10M10.5 3v10",
  start: "M4.5 2.5v11L13 8z",
  folder: "M1.5 3.5h4.3l1.5 1.7h7.2v8.3h-13z",
  file: "M3.5 1.5h5.5l3.5 3.5v9.5h-9zM9 1.5V5h3.5",
  overview: "M2 2.5h5v6H2zM9 2.5h5v3H9zM9 7.5h5v6H9zM2 10.5h5v3H2z",
  review: "M1.5 9l2-6.5h9l2 6.5v4.5h-13zM1.5 9h4l1 2h3l1-2h4",
  training: "M8 2.5l7 3.3-7 3.3-7-3.3zM4 7.5v4c2.2 2 5.8 2 8 0v-4",
  senders: "M8 2a2.8 2.8 0 1 0 0 5.6A2.8 2.8 0 0 0 8 2zM2.5 14c.4-5.5 10.6-5.5 11 0z",
  bucket: "M2.5 6h11L12 14.5H4zM4.5 6c0-6 7-6 7 0",
  rules: "M1.5 2.5h13l-5 6v5.5l-3-1.5v-4z",
  statistics: "M3 13.5v-5M8 13.5v-11M13 13.5v-8",
  settings: "M1.5 4.5h13M1.5 11.5h13M5.5 2.3v4.4M10.5 9.3v4.4",
  data: "M2.5 4c0-3.2 11-3.2 11 0s-11 3.2-11 0v8c0 3.2 11 3.2 11 0V4M2.5 8c0 3.2 11 3.2 11 0",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
