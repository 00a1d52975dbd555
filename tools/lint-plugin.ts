/** Two rules of this project's style, for `deno lint`. `deno lint --fix` mends the first. */

const isTest = (path: string): boolean => /[\\/]tests[\\/]|\.test\.ts$/.test(path);

const oneBinding: Deno.lint.Rule = {
  create: (context) => ({
    VariableDeclaration(node): void {
      if (node.declarations.length === 1 || node.parent.type === "ForStatement") return;
      const keyword = node.parent.type === "ExportNamedDeclaration" ? `export ${node.kind}` : node.kind;
      const bindings = node.declarations.map((each) => context.sourceCode.getText(each));
      context.report({
        node,
        message: "Give each binding a declaration of its own",
        fix: (fixer) => fixer.replaceText(node, `${node.kind} ${bindings.join(`;\n${keyword} `)};`),
      });
    },
  }),
};

const noHiddenAssignment: Deno.lint.Rule = {
  create: (context) => ({
    AssignmentExpression(node): void {
      const holder = node.parent.type === "SequenceExpression" ? node.parent.parent : node.parent;
      const standsAlone = ["ExpressionStatement", "ForStatement"].includes(holder.type);
      if (standsAlone || isTest(context.filename)) return;
      context.report({ node, message: "Make this assignment a statement of its own" });
    },
  }),
};

const plugin: Deno.lint.Plugin = {
  name: "style",
  rules: { "one-binding": oneBinding, "no-hidden-assignment": noHiddenAssignment },
};

export default plugin;
