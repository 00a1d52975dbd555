/** SVG to PNG. This file is heavy, so it is loaded on first use. */
import { initWasm, Resvg } from "npm:@resvg/resvg-wasm@2.6.2";
// Makes the font a dependency that Deno fetches and a package lists.
import "npm:dejavu-fonts-ttf@2.37.3/package.json" with { type: "json" };

const read = (specifier: string): Promise<Uint8Array<ArrayBuffer>> =>
  Deno.readFile(new URL(import.meta.resolve(specifier)));

await initWasm(await read("npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm"));
const font = {
  fontBuffers: [await read("npm:dejavu-fonts-ttf@2.37.3/ttf/DejaVuSans.ttf")],
  defaultFontFamily: "DejaVu Sans",
};

/** `svg` as a PNG file with `scale` pixels to each of its units. */
export function rasterize(svg: string, scale: number): Uint8Array {
  const renderer = new Resvg(svg, { font, fitTo: { mode: "zoom", value: scale } });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
