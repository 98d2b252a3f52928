lines = lines or 0

function handle(text)
  lines = lines + 1
  return ("line %d has %d bytes"):format(lines, #text)
end
