const SVG = "http://www.w3.org/2000/svg";

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  heading: "M4 3v10M12 3v10M4 8h8",
  bold: "M4.5 8h4.5a2.5 2.5 0 0 1 0 5h-4.5v-10h4a2.5 2.5 0 0 1 0 5",
  italic: "M7 3h5M4 13h5M9.5 3l-3 10",
  code: "M5.5 4.5l-3.5 3.5 3.5 3.5M10.5 4.5l3.5 3.5-3.5 3.5",
  link: "M6.5 5h-2a3 3 0 0 0 0 6h2M9.5 5h2a3 3 0 0 1 0 6h-2M5.5 8h5",
  quote: "M3 3v10M6.5 5.5h7M6.5 10.5h5",
  bullets: "M2.5 4h.1M2.5 8h.1M2.5 12h.1M6 4h8M6 8h8M6 12h8",
  numbers: "M2 3.5l1-1v4M2 9.5h2v2h-2v2h2M7.5 4.5h6.5M7.5 11.5h6.5",
  block: "M2 2.5h12v11h-12zM5 6l2 2-2 2M9 10.5h2",
  table: "M2 2.5h12v11h-12zM2 6.5h12M7 2.5v11",
  attach: "M2 2.5h12v11h-12zM2 11l3.5-3.5 5.5 6M10.5 6h.1",
};

export function icon(name: keyof typeof PATHS): SVGElement {
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", PATHS[name]);
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  svg.append(path);
  return svg;
}
