// The names that a WGSL file uses without declaring them. The TypeScript that loads the file binds them.

const OWN = /^(vec[234][fuih]?|mat\dx\df?|[fui]32|atomic\w*|subgroup[A-Z]\w*|(un)?pack\w+|_)$/;
const WGSL = new Set(
  `alias array bool break case const continue continuing default else enable false fn for function if let loop private ptr read_write
  return storage struct switch true var while workgroup abs acos all any arrayLength asin atan atan2 bitcast ceil clamp cos
  countLeadingZeros countOneBits countTrailingZeros dot exp exp2 extractBits firstLeadingBit firstTrailingBit floor fma
  fract frexp insertBits inverseSqrt ldexp length log log2 max min mix normalize pow reverseBits round saturate select sign
  sin sqrt step storageBarrier tanh trunc workgroupBarrier workgroupUniformLoad`.split(/\s+/),
);

export function freeNames(source) {
  const code = source.replace(/\/\/.*/g, '').replace(/@(builtin|location)\(\w+\)/g, '');
  const declarations = code.matchAll(/\b(?:fn|const|alias|struct|let|var(?:<\w+>)?) (\w+)|(\w+):(?= ?[a-zA-Z])/g);
  const declared = new Set([...declarations].map(([, name, parameter]) => name ?? parameter));
  const used = new Set(code.match(/(?<![\w.@])[A-Za-z_]\w*/g));
  return [...used].filter((name) => !declared.has(name) && !WGSL.has(name) && !OWN.test(name));
}
