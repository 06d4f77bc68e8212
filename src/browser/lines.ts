// Click a line's number to select it, and shift-click another for the range. The address then links to the selection.
const lines = [...document.querySelectorAll<HTMLElement>(".source-lines > div")];
const firstSelected = lines.findIndex((line) => line.classList.contains("selected-line"));
let anchor = Math.max(firstSelected, 0);

if (location.hash === "") {
  lines[firstSelected]?.scrollIntoView({ block: "center" });
}

document.querySelector<HTMLElement>(".source-lines")?.addEventListener("click", (event) => {
  const line = event.target instanceof HTMLAnchorElement ? event.target.parentElement : null;
  if (line === null || event.ctrlKey || event.metaKey) {
    return;
  }
  event.preventDefault();
  const clicked = lines.indexOf(line);
  anchor = event.shiftKey ? anchor : clicked;
  const [first, last] = [Math.min(anchor, clicked), Math.max(anchor, clicked)];
  for (const [index, other] of lines.entries()) {
    other.classList.toggle("selected-line", index >= first && index <= last);
  }
  const address = new URL(location.href);
  address.searchParams.set("ln", first === last ? `${first + 1}` : `${first + 1}-${last + 1}`);
  address.hash = `L${first + 1}`;
  history.replaceState(null, "", address);
});
