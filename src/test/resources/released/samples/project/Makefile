README.md: slug.py
	jlit update README.md
	touch README.md
