<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="recogen verify" tests="<@ cases.len() @>" failures="<@ self.count("failure") @>" errors="<@ self.count("error") @>">
    <%- for case in cases %>
    <testcase classname="recogen" name="<@ case.name @>" time="<@ "{:.3}"|format(case.seconds) @>">
      <<@ case.tag() @><% if case.outcome.is_err() %> message="<@ case.text().lines().next().unwrap_or_default() @>"<% endif %>><@ case.text() @></<@ case.tag() @>>
    </testcase>
    <%- endfor %>
  </testsuite>
</testsuites>
