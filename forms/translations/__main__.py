from forms.translations import features, known_translations, write_catalogue

known = known_translations()
for feature in features():
    write_catalogue(feature, known)
