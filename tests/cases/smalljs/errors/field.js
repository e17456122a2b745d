'text'.length
