README.md: slug.py
	jlit --foreground --exception-exit=100 eval-sections <README.md >README.new
	mv README.new README.md
