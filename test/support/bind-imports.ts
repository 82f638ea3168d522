// A Vite plug-in for the tests. Vitest turns each use of an imported name into a call of a getter, which slows
// numerical loops. This copies each imported name into a constant instead.
// That is safe because no module exports a `let`, and Biome forbids import cycles.

import type { Plugin } from "vitest/config";

const NAMED_IMPORT = /^import \{([^}]*)\} from ("\.[^"]*");/gm;

export const bindImports: Plugin = {
  name: "bind-imports",
  // It runs after the types are removed, so only values are left among the imports.
  enforce: "post",
  transform(code, id) {
    if (id.includes("node_modules")) return undefined;
    let count = 0;
    const bind = (_: string, names: string, source: string): string => {
      const module = `__module${count++}`;
      return `import * as ${module} from ${source}; const {${names.replaceAll(" as ", ": ")}} = ${module};`;
    };
    // No line moves, so the source map still holds.
    return { code: code.replace(NAMED_IMPORT, bind), map: null };
  },
};
