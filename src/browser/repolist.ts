// Narrows the repository list while the visitor types. Submitting the form does the same on the server.
const input = document.querySelector<HTMLInputElement>("form.filters input[name=q]");
const total = document.querySelector(".repolist-count");
const rows = [...document.querySelectorAll<HTMLTableRowElement>("table.repolist tbody tr")];

function fold(text: string): string {
  return text.normalize().toLowerCase();
}

input?.addEventListener("input", () => {
  const words = fold(input.value).split(/\s+/);
  for (const row of rows) {
    const text = fold(`${row.cells[0]?.textContent} ${row.cells[1]?.textContent}`);
    row.hidden = !words.every((word) => text.includes(word));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  total?.replaceChildren(`${shown} ${shown === 1 ? "repository" : "repositories"}`);
});

export {};
