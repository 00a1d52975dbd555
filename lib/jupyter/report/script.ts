/** The page's own script: it opens the contents where there is room, and offers each figure as a file. */
export const SCRIPT = `{
  const roomy = matchMedia("(min-width: 76rem), print");
  const openContents = () => document.querySelector("nav details").open = roomy.matches;
  roomy.addEventListener("change", openContents);
  addEventListener("beforeprint", () => {
    for (const details of document.querySelectorAll("nav details, #verdicts details")) details.open = true;
  });
  openContents();
  if (roomy.matches) {
    const nav = document.querySelector("nav");
    nav.scrollTop = (nav.querySelector("[aria-current]")?.offsetTop ?? 0) - innerHeight / 2;
  }

  addEventListener("load", () => {
    document.querySelectorAll(".output figure > img").forEach((image, index) => {
      const isVector = () => image.src.startsWith("data:image/svg");
      const line = Object.assign(document.createElement("p"), { className: "save", textContent: "Save as" });
      // Sliders change the picture, so its file is made on the click.
      const offer = (name, addressOf) => {
        const download = "figure-" + (index + 1) + "." + name.toLowerCase();
        const link = Object.assign(document.createElement("a"), { textContent: name, download, href: image.src });
        link.addEventListener("click", () => link.href = addressOf());
        line.append(" ", link);
      };
      if (isVector()) offer("SVG", () => image.src);
      offer("PNG", () => {
        const scale = isVector() ? 3 : 1;
        const size = { width: scale * image.naturalWidth, height: scale * image.naturalHeight };
        const canvas = Object.assign(document.createElement("canvas"), size);
        canvas.getContext("2d").drawImage(image, 0, 0, size.width, size.height);
        return canvas.toDataURL();
      });
      image.parentElement.after(line);
    });
  });
}`;
