import fc from "fast-check";

// One seed for every property test keeps runs repeatable. TEST_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 6380) });
