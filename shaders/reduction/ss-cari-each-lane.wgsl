// Every lane brings its own peaks to the workgroup's memory.

fn gather(peaks: vec4f) -> vec4f {
  return peaks;
}

fn speaks() -> bool {
  return true;
}
