type FormatName = "bytes" | "text" | "numeric" | "table" | "json" | "netcdf" | "hdf5" | "fits" | "npy" | "raw" | "vtk" | "png" | "xml" | "yaml";
interface Tolerances {
	/** Absolute part of `abs(actual - expected) <= tolerance + relTolerance * abs(expected)`. */
	readonly tolerance?: number;
	/** Relative part of that bound, as a fraction of the oracle's value. */
	readonly relTolerance?: number;
	/** Also pass within this many units of the oracle number's last printed digit. Not for integers. */
	readonly lastDigit?: number;
	/** Also pass within this fraction of the largest magnitude in the same column or variable. */
	readonly peakTolerance?: number;
	/** Also pass a float of a binary format within this many units in its last place. */
	readonly ulps?: number;
	/** Two values both written as integers must be equal. */
	readonly exactIntegers?: boolean;
}
interface FieldRules extends Tolerances {
	/** Values that lie a whole number of periods apart are equal, as angles are at 360. */
	readonly period?: number;
	/** All the values may be negated together, but not single ones. */
	readonly upToSign?: boolean;
	/** The elements of this JSON array may come in any order. */
	readonly unordered?: boolean;
}
interface Section<Pattern = string> extends Tolerances {
	readonly match?: Pattern;
	readonly from?: Pattern;
	readonly to?: Pattern;
	/** Values that lie a whole number of periods apart are equal. */
	readonly period?: number;
	/** Drop these lines. */
	readonly ignore?: boolean;
	/** Compare nothing outside the sections that have this. */
	readonly only?: boolean;
}
type Mask<Pattern = string> = "timestamp" | "duration" | "uuid" | "address" | "ansi" | Exclude<Pattern, string> | {
	readonly regex: Pattern;
} | {
	readonly timestamp: string;
};
type RawType = `${"int" | "uint"}${8 | 16 | 32 | 64}` | `float${16 | 32 | 64}` | `complex${64 | 128}` | "string";
interface RawLayout {
	/** By default `float64`. With `fortran` it may be a list: one type for each record, the last repeating. */
	readonly type?: RawType | readonly RawType[];
	/** By default `little`. With `fortran`, the byte order is read from the record markers. */
	readonly endian?: "little" | "big";
	/** How many bytes at the start are not compared. */
	readonly skip?: number;
	/** Whether the file is the sequential unformatted records of a Fortran program. */
	readonly fortran?: boolean;
	/** The lengths of the array's dimensions, so that a failure can give indices and heat maps. */
	readonly shape?: readonly number[];
}
interface PixelRules {
	/** How many levels of 255 each channel of each pixel may move. */
	readonly tolerance?: number;
	/** The fraction of the pixels that may move further. */
	readonly share?: number;
}
interface Rules<Pattern = string> extends Tolerances {
	/** How to read both sides. `auto` decides from the content, the oracle's name and the other rules. */
	readonly as?: "auto" | FormatName;
	/** Column name, 1-based column number, JSON Pointer, variable or a glob of them, mapped to its own rules or to `ignore`. */
	readonly fields?: Readonly<Record<string, FieldRules | "ignore">>;
	/** Lines and blocks with rules of their own. The first entry that fits a line wins. */
	readonly sections?: readonly Section<Pattern>[];
	/** With `by-name`, a table's columns may come in any order, and an ignored one may be absent or extra. */
	readonly columns?: "in-order" | "by-name";
	/** How to read a binary file that has no header. It implies `as: raw`. */
	readonly raw?: RawLayout;
	readonly pixels?: PixelRules;
	readonly masks?: readonly Mask<Pattern>[];
	/** Regular expressions: matching lines are dropped. */
	readonly ignoreLines?: readonly Pattern[];
	/** Regular expressions: matching lines are counted, but their content is ignored. */
	readonly maskLines?: readonly Pattern[];
	/** Regular expressions: only matching lines are kept. */
	readonly onlyLines?: readonly Pattern[];
	/** Lines may come in any order. Duplicates are counted and tolerances still apply. */
	readonly unordered?: boolean;
	/** A shell command that turns each side, given on stdin, into text first. */
	readonly filter?: string;
	/** A shell command given `{expected}` and `{actual}`. Exit status 0 passes. */
	readonly checker?: string;
}
type GivenRules = Rules<string | RegExp>;
interface ComparedFile {
	/** The oracle's path, as messages give it. Empty for values in memory that were given no `name`. */
	readonly name: string;
}
type FileComparator = (expected: Uint8Array, actual: Uint8Array, file: ComparedFile) => ComparatorVerdict | "rules" | Promise<ComparatorVerdict | "rules">;
type ComparatorVerdict = boolean | {
	readonly equal: boolean;
	readonly message?: string;
};
interface CompareOptions extends GivenRules {
	/** Decides in place of the rules, given the bytes of both sides. */
	readonly comparator?: FileComparator;
	/** Stops the comparison, which then rejects with the signal's reason. */
	readonly signal?: AbortSignal;
}
interface AssertOptions extends CompareOptions {
	/** Replace the oracle if it differs. The default is true when `ORACLE_REGRESS_REGEN` is on. */
	readonly regen?: boolean;
	/** A missing oracle fails instead of being generated. The default is true on a CI server. */
	readonly ci?: boolean;
	/** Fail on any warning about the rules. Without it, a warning goes to `process.emitWarning`. */
	readonly strict?: boolean;
	/** Codes of warnings to accept knowingly. */
	readonly allow?: string | readonly string[];
}
/** For TypeScript: extend the runner's `Matchers` interface with this one. */
export interface OracleMatchers {
	/** Compares the value with an oracle file, whose path is relative to the test file. Await it. */
	toMatchOracle(oracle: string | URL, options?: AssertOptions): Promise<void>;
}
export interface MatcherResult {
	pass: boolean;
	message: () => string;
	actual?: unknown;
	expected?: unknown;
}
/**
 * A matcher for `expect.extend` in Vitest and Jest. The runner's `-u` replaces oracles that differ.
 *
 * @example
 * expect.extend({ toMatchOracle })
 * await expect(solve(input)).toMatchOracle('oracles/rod.json', { relTolerance: 1e-9 })
 */
export declare function toMatchOracle(this: unknown, received: unknown, oracle: string | URL, options?: AssertOptions): Promise<MatcherResult>;

export {};
