Option Explicit
Option Private Module
' The buttons of the xlfuncs tab. Their names are long because Excel looks a callback up in every add-in.

Private Const REINSTALL As String = "Close Excel and run install.bat again."

Public Sub XlfuncsWorkOnList(ByVal control As Object)
    If HasJob() Then
        ShowOrOfferToStop
    ElseIf ActiveWorkbook Is Nothing Then
        MsgBox "Open the list and click Enable Editing first.", vbInformation, "xlfuncs"
    Else
        WorkOnList ActiveWorkbook, control.Tag
    End If
End Sub

Public Sub XlfuncsOpenTemplate(ByVal control As Object)
    On Error GoTo Failed
    OpenCopy ParentOf(ParentOf(Interpreter())) & "\" & TEMPLATE_FOLDER & "\" & control.Tag & ".xlsx"
    Exit Sub
Failed:
    MsgBox "The template did not open: " & Err.Description & vbLf & vbLf & REINSTALL, vbExclamation, "xlfuncs"
End Sub

Public Sub XlfuncsRunDoctor(ByVal control As Object)
    On Error GoTo Failed
    Shell """" & ParentOf(Interpreter()) & "\python.exe"" -I -m xlfuncs addin doctor --pause", vbNormalFocus
    Exit Sub
Failed:
    MsgBox "Python did not start: " & Err.Description & vbLf & vbLf & REINSTALL & _
           " If it succeeds and this message stays, ask IT whether Microsoft Defender blocks" & _
           " Office from creating child processes.", vbExclamation, "xlfuncs"
End Sub

Public Sub XlfuncsRepairFormulas(ByVal control As Object)
    Dim repaired As Long
    Dim refused As Long
    Dim message As String
    If ActiveWorkbook Is Nothing Then
        message = "Open the workbook and click Enable Editing first."
    Else
        RepairBook ActiveWorkbook, False, repaired, refused
        message = "Formulas now bound to this add-in: " & repaired & "."
        If refused > 0 Then
            message = message & vbLf & "Not changed: " & refused & ". Unprotect their sheets and try again." & _
                      " An array formula of over 255 characters must be entered again by hand."
        End If
    End If
    MsgBox message, vbInformation, "xlfuncs"
End Sub
