/** A section counts as the one being read once its heading is this far up the window. */
const READING_LINE = 0.25;

/** Marks the section being read in the table of contents. */
export function followContents(): void {
  const entries = [...document.querySelectorAll<HTMLAnchorElement>("nav.contents a")].map((link) => ({
    link,
    heading: document.getElementById(link.getAttribute("href")?.replace(/^[^#]*#/, "") ?? ""),
  }));
  let marked: Element | undefined;
  const update = (): void => {
    const line = innerHeight * READING_LINE;
    const current = entries.findLast(
      ({ heading }) => heading !== null && heading.getBoundingClientRect().top < line,
    )?.link;
    if (current !== marked) {
      marked?.removeAttribute("aria-current");
      current?.setAttribute("aria-current", "location");
      marked = current;
    }
  };
  if (entries.length > 0) {
    addEventListener("scroll", update, { passive: true });
    update();
  }
}
