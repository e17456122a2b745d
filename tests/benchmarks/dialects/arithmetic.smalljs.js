function mix(n, sum) {
  if (n == 0) { return sum }
  return mix(n - 1, (sum * 31 + n) % 1000003)
}
function rounds(n, sum) {
  if (n == 0) { return sum }
  return rounds(n - 1, mix(2000, sum))
}
print(rounds(2000, rounds(2000, rounds(2000, rounds(2000, rounds(2000, rounds(2000, 1)))))))
