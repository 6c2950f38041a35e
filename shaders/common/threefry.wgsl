// Threefry-4x32-20 (Salmon, Moraes, Dror and Shaw, SC 2011): 128 random bits from a counter and a key.

const ROTATIONS = array(
  vec2u(10, 26), vec2u(11, 21), vec2u(13, 27), vec2u(23, 5),
  vec2u(6, 20), vec2u(17, 11), vec2u(25, 10), vec2u(18, 20),
);

fn threefry(counter: vec4u, key: vec4u) -> vec4u {
  let schedule = array(key.x, key.y, key.z, key.w, 0x1bd11bdau ^ key.x ^ key.y ^ key.z ^ key.w);
  var x = counter + key;
  @unroll for (var step = 0u; step < 20u; step++) {
    const rotation = ROTATIONS[step % 8u];
    let sums = x.xz + x.yw;
    let mixed = ((x.yw << rotation) | (x.yw >> (32u - rotation))) ^ sums;
    x = vec4u(sums.x, mixed.y, sums.y, mixed.x);
    if (step % 4u == 3u) {
      const i = step / 4u + 1u;
      x += vec4u(schedule[i % 5u], schedule[(i + 1u) % 5u], schedule[(i + 2u) % 5u], schedule[(i + 3u) % 5u] + i);
    }
  }
  return x;
}
