// The menu button of Fossil's skins: opens the site map in a panel. Without this script it is a plain link.
const button = document.querySelector<HTMLAnchorElement>("a#hbbtn");
const panel = document.getElementById("hbdrop");

if (button && panel) {
  const show = (isOpen: boolean): void => {
    panel.style.display = isOpen ? "block" : "none";
    button.setAttribute("aria-expanded", String(isOpen));
  };
  button.addEventListener("click", async (event) => {
    event.preventDefault();
    if (panel.childElementCount === 0) {
      const reply = await fetch(`${button.pathname}?popup`).catch(() => undefined);
      if (!reply?.ok) {
        location.assign(button.href);
        return;
      }
      panel.innerHTML = await reply.text();
    }
    show(button.getAttribute("aria-expanded") !== "true");
  });
  document.addEventListener("click", (event) => {
    if (!event.composedPath().some((node) => node === button || node === panel)) {
      show(false);
    }
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && show(false));
}
