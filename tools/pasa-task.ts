/**
 * `deno task pasa`. A task starts in the repository, but the user's paths count from where they typed it. The command
 * line itself never reads INIT_CWD, which it may have inherited from npm or from another task.
 */
import { main } from "../lib/cli/main.ts";

Deno.chdir(Deno.env.get("INIT_CWD") ?? ".");
Deno.exit(await main(Deno.args));
