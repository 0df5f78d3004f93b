package datasets

import "regexp"

// What the heading of a column says of its role.
var (
	// sureIdentifier names rows even if its values repeat, and identifierName only if they are distinct.
	sureIdentifier = regexp.MustCompile(`^((?i:id|id_ref)|Unnamed: \d+(\.\d+)?|\.\.\.1)$`)
	identifierName = regexp.MustCompile(sureIdentifier.String() + `|[a-z]I[Dd]$|` +
		`(?i)[ _.-]id$|^id[ _.-]|^(sample|subject|patient|customer|user|row|gene|probe|case|record)[ _.]?(id|no\.?|number|code|code number|names?)$|^(uid|entrez.*)$`)
	// counterName names rows if it counts them.
	counterName = regexp.MustCompile(`^(X|#|(?i:index|idx|no\.?|nr\.?|s\.? ?no\.?|serial( no\.?)?|obs|instant|level_0|sample|subject|patient|case))$`)
	// groupName is what several rows may belong to, and codedID such a one's id, like P07.
	groupName = regexp.MustCompile(identifierName.String() + `|(?i)^(patient|subject|participant|person|individual|customer|client|user|animal|donor|speaker|household|session)s?$`)
	codedID   = regexp.MustCompile(`^\pL+[-_ #]?\d+$|^[[:xdigit:]-]{16,}$`)
	// timeName is when a sample was taken, and birthName a date that says nothing of that.
	timeName  = regexp.MustCompile(`(?i)^(date|time|date_?time|timestamp|year|quarter|month|week|day|period)$|[ _.](date|timestamp)$`)
	birthName = regexp.MustCompile(`(?i)birth|born|^dob$`)
	// axisName is what spectra and series are measured along.
	axisName = regexp.MustCompile(`(?i)^(time|timestamp|year|day|wavelengths?|wavenumbers?|wl|nm|frequency|freq|ppm|m/z|mz|raman shift|band|channel)([ _]?[(\[].*|_\w{1,3})?$`)
	geneName = regexp.MustCompile(`(?i)^((gene|probe|transcript|protein|otu)s?([ _.]?(set|id|name|symbol))*|id_ref|(hugo_)?symbol|ensembl.*|entrez.*)$`)

	// sureLabel holds the labels wherever it stands, and likelyLabel is worth pointing to.
	sureLabel   = regexp.MustCompile(`(?i)^(labels?|target|class[ _.]?labels?)$`)
	likelyLabel = regexp.MustCompile(sureLabel.String() + `|^(y|class|outcome|response|diagnosis|survived|churn|species|measured|measurements?)$`)

	plainArgument = regexp.MustCompile(`^[\pL\d_.][\pL\d_.-]*$`)
	dateOrTime    = regexp.MustCompile(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)([ T].*)?$`)
	totalName     = regexp.MustCompile(`(?i)^(totals?|grand total|sum):?$`)
)

func namesRows(heading string) bool {
	return identifierName.MatchString(heading) || geneName.MatchString(heading)
}
