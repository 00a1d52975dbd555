/** Turns the kernel's messages into cells' outputs, as a Jupyter front end does. */
import type { Output } from "../display/output.ts";
import type { Message } from "./messages.ts";
import type { CellOutput } from "./notebook.ts";

/** Collects the outputs of one notebook. A display can be updated from a later cell. */
export class OutputRecorder {
  readonly #displays = new Map<unknown, { data: Output; metadata: object }[]>();
  #outputs: CellOutput[] = [];
  #clearOnNext = false;

  /** Starts a cell and gives the list that its outputs go to. */
  startCell(): CellOutput[] {
    this.#clearOnNext = false;
    this.#outputs = [];
    return this.#outputs;
  }

  record({ type, content }: Message): void {
    const displayId = (content.transient as { display_id?: string } | undefined)?.display_id;
    const data = (content.data ?? {}) as Output;
    const metadata = content.metadata ?? {};
    for (const display of this.#displays.get(displayId) ?? []) Object.assign(display, { data, metadata });
    if (type === "clear_output") {
      if (content.wait) this.#clearOnNext = true;
      else this.#outputs.length = 0;
    } else if (type === "stream") {
      this.#add({ output_type: type, name: String(content.name), text: String(content.text) });
    } else if (type === "error") {
      const traceback = content.traceback as string[] ?? [];
      this.#add({ output_type: type, ename: String(content.ename), evalue: String(content.evalue), traceback });
    } else if (type === "display_data" || type === "execute_result") {
      const count = type === "execute_result" ? { execution_count: content.execution_count as number } : {};
      const output = { output_type: type, data, metadata, ...count } as const;
      this.#add(output);
      if (displayId) this.#displays.set(displayId, [...this.#displays.get(displayId) ?? [], output]);
    }
  }

  #add(output: CellOutput): void {
    if (this.#clearOnNext) this.#outputs.length = 0;
    this.#clearOnNext = false;
    // The kernel's report of a throw can overtake what the cell printed before it.
    const at = this.#outputs.findLastIndex(({ output_type }) => output_type !== "error") + 1;
    const last = this.#outputs[at - 1];
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      last.text += output.text;
    } else this.#outputs.splice(output.output_type === "error" ? Infinity : at, 0, output);
  }
}
