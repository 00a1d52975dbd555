// The part of @std/assert that the tests use, over node:assert, for machines that cannot reach JSR.
import nodeAssert from "node:assert/strict";

type ErrorClass = abstract new (...args: never[]) => Error;

export function assert(value: unknown, message = "Expected a truthy value"): asserts value {
  nodeAssert.ok(value, message);
}

export function assertFalse(value: unknown, message = "Expected a falsy value") {
  nodeAssert.ok(!value, message);
}

export function assertEquals(actual: unknown, expected: unknown, message?: string) {
  if (actual === expected) return;
  if (message === undefined) nodeAssert.deepEqual(actual, expected);
  else nodeAssert.deepEqual(actual, expected, message);
}

export function assertNotEquals(actual: unknown, expected: unknown, message = "Expected the values to differ") {
  nodeAssert.notDeepEqual(actual, expected, message);
}

export function assertStrictEquals(actual: unknown, expected: unknown, message = "Expected the same value") {
  nodeAssert.equal(actual, expected, message);
}

export function assertAlmostEquals(actual: number, expected: number, tolerance?: number, message = "") {
  const allowed = tolerance ?? Math.abs(expected * 1e-7);
  const close = Object.is(actual, expected) || Math.abs(actual - expected) <= allowed;
  assert(close, `Expected ${actual} to be within ${allowed} of ${expected} ${message}`);
}

export function assertGreater<T>(actual: T, expected: T, message = "") {
  assert(actual > expected, `Expected ${actual} > ${expected} ${message}`);
}

export function assertGreaterOrEqual<T>(actual: T, expected: T, message = "") {
  assert(actual >= expected, `Expected ${actual} >= ${expected} ${message}`);
}

export function assertLess<T>(actual: T, expected: T, message = "") {
  assert(actual < expected, `Expected ${actual} < ${expected} ${message}`);
}

export function assertLessOrEqual<T>(actual: T, expected: T, message = "") {
  assert(actual <= expected, `Expected ${actual} <= ${expected} ${message}`);
}

export function assertStringIncludes(actual: string, expected: string, message = "") {
  assert(actual.includes(expected), `Expected "${actual.slice(0, 2000)}" to include "${expected}" ${message}`);
}

export function assertMatch(actual: string, expected: RegExp, message = "") {
  assert(expected.test(actual), `Expected "${actual.slice(0, 2000)}" to match ${expected} ${message}`);
}

function checked(error: unknown, errorClass?: ErrorClass | string, includes?: string): Error {
  if (typeof errorClass !== "function") return error as Error;
  assert(error instanceof errorClass, `Expected a ${errorClass.name}, got ${error}`);
  if (includes !== undefined) assertStringIncludes(error.message, includes);
  return error;
}

export function assertThrows(action: () => unknown, errorClass?: ErrorClass | string, includes?: string): Error {
  try {
    action();
  } catch (error) {
    return checked(error, errorClass, includes);
  }
  nodeAssert.fail("Expected the function to throw");
}

export function assertRejects(
  action: () => PromiseLike<unknown>,
  errorClass?: ErrorClass | string,
  includes?: string,
): PromiseLike<Error> {
  return action().then(
    () => nodeAssert.fail("Expected the promise to reject"),
    (error) => checked(error, errorClass, includes),
  );
}
