// A button's act often puts something else in its place: the next message, the next rule, a dialog's button.
// So the second click of a double click, and a key that is held down, must reach nothing.

function isOnButton({ target }: Event): boolean {
  return target instanceof Element && target.closest("button, .button") !== null;
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

export function actOnlyOnce(): void {
  let beganOnButton = false;
  const onClick = (event: MouseEvent): void => {
    if (event.detail < 2) beganOnButton = isOnButton(event);
    else if (beganOnButton || isOnButton(event)) swallow(event);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.repeat && event.key === "Enter" && isOnButton(event)) swallow(event);
  };
  addEventListener("click", onClick, { capture: true });
  addEventListener("dblclick", onClick, { capture: true });
  addEventListener("keydown", onKeyDown, { capture: true });
}
