import { assertEquals, assertStringIncludes } from "@std/assert";
import { freePorts } from "../../lib/jupyter/kernel.ts";
import { decode, encode } from "../../lib/jupyter/messages.ts";
import { RELAY } from "../../lib/jupyter/relay.ts";
import { dial, Socket } from "../../lib/jupyter/zmtp.ts";
import { inTempDir } from "../helpers/pasa.ts";

Deno.test("Through the relay, a cell that does not parse gets an error before the kernel is idle", {
  ignore: Deno.build.os === "windows",
  sanitizeOps: false,
}, () =>
  inTempDir(async (folder) => {
    const ports = freePorts();
    const connection = { ...ports, ip: "127.0.0.1", transport: "tcp", signature_scheme: "hmac-sha256", key: "k" };
    Deno.writeTextFileSync(`${folder}/c.json`, JSON.stringify(connection));
    const args = ["run", "-A", "--no-config", RELAY, `${folder}/c.json`];
    const relay = new Deno.Command(Deno.execPath(), { args, stdout: "null", stderr: "null" }).spawn();
    const published = await Socket.open(await dial(ports.iopub_port, () => true), "SUB");
    const shell = await Socket.open(await dial(ports.shell_port, () => true), "DEALER");
    async function errorsOf(code) {
      await shell.send(encode({ type: "execute_request", content: { code } }, "k"));
      const errors = [];
      while (true) {
        const message = decode(await published.receive());
        if (message.content.execution_state === "idle") break;
        if (message.type === "error") errors.push(message.content.traceback.join("\n"));
      }
      await shell.receive();
      return errors;
    }
    try {
      assertEquals(await errorsOf("const quiet = 1;"), []);
      const [unparsed, ...more] = await errorsOf("const fine = 1;\nconst x = (;");
      assertStringIncludes(unparsed, "in line 2\nconst x = (;\n           ^");
      assertEquals([more.length, (await errorsOf('throw new Error("Execution failed")')).length], [0, 1]);
    } finally {
      relay.kill();
      await relay.status;
      published.close();
      shell.close();
    }
  }));
