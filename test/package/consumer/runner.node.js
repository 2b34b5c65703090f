import { test } from "node:test";
import { tests } from "./node-tests.js";

for (const [name, body] of tests) test(name, body);
