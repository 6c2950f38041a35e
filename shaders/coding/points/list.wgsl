// A listed code. `digits` is [message][place].

fn digit(row: u32, choice: u32, start: u32, place: u32) -> u32 {
  return digits[choice * LENGTH + place];
}
