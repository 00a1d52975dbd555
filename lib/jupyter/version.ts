/** The module's version. A test holds it to deno.json, which an installed package does not have. */
export const VERSION = "0.1.0";
