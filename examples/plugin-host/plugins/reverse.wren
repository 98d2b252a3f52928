var handle = Fn.new {|text| text.split(" ")[-1..0].join(" ") }
