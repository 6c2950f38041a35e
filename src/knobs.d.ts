declare var KNOBS: Record<string, any> | undefined;
