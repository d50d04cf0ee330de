const dateAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: "short", timeStyle: "short" });
const date = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const dayAndMonth = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });

export const formatDateAndTime = (time: number): string => dateAndTime.format(time);
export const formatClock = (time: number): string => clock.format(time);
export const formatDate = (time: number): string => date.format(time);
export const formatDayOf = (time: number): string => dayAndMonth.format(time);

/** For a local date written as 2026-12-31. */
export const formatDay = (day: string): string => dayAndMonth.format(new Date(`${day}T12:00`));

export function formatPercent(share: number, maximumFractionDigits = 0): string {
  return share.toLocaleString(undefined, { style: "percent", maximumFractionDigits });
}

export function formatBytes(bytes: number): string {
  const larger = Number(bytes >= 2 ** 20) + Number(bytes >= 2 ** 30);
  const unit = ["kilobyte", "megabyte", "gigabyte"][larger];
  return (bytes / 1024 ** (larger + 1)).toLocaleString(undefined, {
    style: "unit",
    unit,
    maximumFractionDigits: 1,
  });
}

export function formatDuration(seconds: number): string {
  const [amount, unit] = seconds < 90 ? [seconds, "second"] : [seconds / 60, "minute"];
  return Math.max(1, Math.round(amount)).toLocaleString(undefined, { style: "unit", unit });
}
