Option Explicit
Option Private Module
' Copies of the user's workbook: the one that Python reads, and the one that takes a CSV file's Settings sheet.

' Excel 2010 has no name for this format, and would not compile one.
Private Const STRICT_WORKBOOK As Long = 61

' The file that each unsaved copy stands for, by the copy's name. It is kept here and not in the copy, because a
' workbook may come from anyone, and must not choose the folder in which its settings look for files.
Private originals As Collection

' Excel saves only the active sheet of a CSV or text file, so with a Settings sheet showing, Ctrl+S would replace the
' list. Any format that is not known to keep every sheet is treated alike.
Public Function MayLoseSheets(ByVal book As Object) As Boolean
    If book.Path = "" Then Exit Function
    Select Case book.FileFormat
    Case xlOpenXMLWorkbook, xlOpenXMLWorkbookMacroEnabled, xlExcel12, xlExcel8, xlWorkbookNormal, STRICT_WORKBOOK
    Case xlOpenXMLTemplate, xlOpenXMLTemplateMacroEnabled, xlTemplate, xlOpenDocumentSpreadsheet, xlXMLSpreadsheet
    Case Else
        MayLoseSheets = True
    End Select
End Function

Public Function UnsavedCopy(ByVal book As Object) As Object
    Dim twin As Object
    book.Worksheets.Copy
    Set twin = ActiveWorkbook
    If originals Is Nothing Then Set originals = New Collection
    originals.Add book.FullName, twin.Name
    Set UnsavedCopy = twin
End Function

' Once a copy is saved, it has a name and a folder of its own.
Public Function OriginalOf(ByVal book As Object) As String
    OriginalOf = book.FullName
    If book.Path <> "" Or originals Is Nothing Then Exit Function
    On Error Resume Next
    OriginalOf = originals(book.Name)
End Function

' The copy has the unsaved edits, and the workbook keeps its name and its unsaved state.
Public Function SavedCopy(ByVal book As Object, ByVal folder As String, ByVal stem As String) As String
    Dim location As String
    Select Case book.FileFormat
    Case xlOpenXMLWorkbook, xlOpenXMLWorkbookMacroEnabled, xlExcel12, xlExcel8, xlWorkbookNormal
        ' Python tells the kind of file from its content.
        location = folder & "\" & stem & ".copy"
        book.SaveCopyAs location
    Case Else
        ' A copy of a CSV file would be text again: one sheet, with numbers rounded as they show.
        ' Excel refuses the name of any open workbook, so the file takes the folder's random name.
        location = folder & "\" & Mid$(folder, InStrRev(Replace(folder, "/", "\"), "\") + 1) & stem & ".xlsx"
        SaveSheets book, location
    End Select
    SavedCopy = location
End Function

' Whatever fails, the workbook that holds the sheets is closed, and Excel's alerts and active workbook are as before.
Private Sub SaveSheets(ByVal book As Object, ByVal location As String)
    Dim twin As Object
    Dim alerts As Boolean
    Dim cause As String
    Dim showing As Object
    Set showing = ActiveWorkbook
    book.Worksheets.Copy
    Set twin = ActiveWorkbook
    alerts = Application.DisplayAlerts
    ' Excel would ask about a sheet's macros, which an .xlsx file cannot keep.
    Application.DisplayAlerts = False
    On Error Resume Next
    twin.SaveAs location, xlOpenXMLWorkbook
    If Err.Number <> 0 Then cause = "Excel could not save a copy of the list. " & Err.Description
    twin.Close False
    Application.DisplayAlerts = alerts
    showing.Activate
    On Error GoTo 0
    If cause <> "" Then Err.Raise 1000, "xlfuncs", cause
End Sub
