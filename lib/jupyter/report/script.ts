/** The report's only script: it offers each figure as a file. The page reads the same without it. */
export const SCRIPT = `
addEventListener("load", () => {
  document.querySelectorAll(".output figure > img").forEach((image, index) => {
    const vector = image.src.startsWith("data:image/svg");
    const line = Object.assign(document.createElement("p"), { className: "save", textContent: "Save as" });
    const offer = (name) => {
      const download = "figure-" + (index + 1) + "." + name.toLowerCase();
      const link = Object.assign(document.createElement("a"), { textContent: name, download, href: image.src });
      line.append(" ", link);
      return link;
    };
    if (vector) offer("SVG");
    offer("PNG").addEventListener("click", ({ target }) => {
      const scale = vector ? 3 : 1;
      const size = { width: scale * image.naturalWidth, height: scale * image.naturalHeight };
      const canvas = Object.assign(document.createElement("canvas"), size);
      canvas.getContext("2d").drawImage(image, 0, 0, size.width, size.height);
      target.href = canvas.toDataURL();
    });
    image.parentElement.after(line);
  });
});
`;
