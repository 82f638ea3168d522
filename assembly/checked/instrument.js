// A transform for AssemblyScript's compiler, which only the checked target uses. It sends the address of every load,
// store, copy and fill through `checkAccess` in bounds.ts, so the kernels need no checks of their own.

const CHECKER_PREFIX = "assembly/checked/bounds/";
const CHECK_ACCESS = `${CHECKER_PREFIX}checkAccess`;

/** The properties under which Binaryen's expressions hold other expressions. */
const CHILDREN = [
  ...["children", "operands", "body", "condition", "ifTrue", "ifFalse", "target", "value", "left", "right"],
  ...["ptr", "dest", "source", "size", "delta", "vec", "shift", "a", "b", "c"],
];

const MEMORY_INSTRUCTION = /\((?:[ifv]\d+\.(?:load|store)|memory\.(?:copy|fill))/g;

export default class Instrument {
  afterCompile(module) {
    const { binaryen } = this;
    let checked = 0;
    for (let i = 0; i < module.getNumFunctions(); i++) {
      const func = module.getFunctionByIndex(i);
      const { name, body } = binaryen.getFunctionInfo(func);
      if (!body) continue;
      const accesses = this.expressionsIn(body).filter((expression) => "ptr" in expression || "dest" in expression);
      checked += accesses.length;
      if (name.startsWith(CHECKER_PREFIX)) continue;
      for (const access of accesses) {
        if ("ptr" in access) this.checkLoadOrStore(module, access);
        else this.checkCopyOrFill(module, func, access);
      }
    }
    // A kind of expression that `CHILDREN` lacks would hide the accesses inside it.
    const written = module.emitText().match(MEMORY_INSTRUCTION).length;
    if (checked !== written) throw new Error(`Only ${checked} of the module's ${written} accesses were found.`);
  }

  /** An expression and all those inside it. */
  expressionsIn(reference, found = []) {
    const { binaryen } = this;
    // Binaryen has no wrapper for these two, which hold nothing.
    if ([binaryen.NopId, binaryen.UnreachableId].includes(binaryen.getExpressionId(reference))) return found;
    const expression = binaryen.Expression(reference);
    found.push(expression);
    for (const child of CHILDREN.flatMap((key) => expression[key] ?? [])) {
      // A direct call's `target` is a name, and a child that is absent is 0.
      if (typeof child === "number" && child !== 0) this.expressionsIn(child, found);
    }
    return found;
  }

  checkLoadOrStore(module, access) {
    const bytes = access.bytes ?? this.bytesOfVectorPart(access);
    const operands = [access.ptr, module.i32.const(access.offset), module.i32.const(bytes)];
    access.ptr = module.call(CHECK_ACCESS, operands, this.binaryen.i32);
  }

  /** The bytes that an instruction such as v128.load32_splat or v128.store64_lane touches. Its name gives the bits. */
  bytesOfVectorPart(access) {
    const [, bits, lanes = 1] = /v128\.(?:load|store)(\d+)(?:x(\d+))?/.exec(this.binaryen.emitText(+access));
    return (bits * lanes) / 8;
  }

  /** The size is the last operand, so the addresses wait in new locals until it is known. */
  checkCopyOrFill(module, func, access) {
    const { binaryen } = this;
    const { i32 } = binaryen;
    const size = binaryen._BinaryenFunctionAddVar(func, i32);
    const steps = [module.local.set(size, access.size)];
    for (const key of "source" in access ? ["dest", "source"] : ["dest"]) {
      const address = binaryen._BinaryenFunctionAddVar(func, i32);
      access[key] = module.local.tee(address, access[key], i32);
      const operands = [module.local.get(address, i32), module.i32.const(0), module.local.get(size, i32)];
      steps.push(module.drop(module.call(CHECK_ACCESS, operands, i32)));
    }
    access.size = module.block(null, [...steps, module.local.get(size, i32)], i32);
  }
}
